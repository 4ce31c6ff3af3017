#include "dense.hpp"
#include "multiply.hpp"

namespace mspgemm::python {

Multiply find_common_product(std::string_view semiring, Type type) {
  if (semiring == "plus_pair" && type == Type::Int64) return multiply<PlusPair<std::int64_t>>;
  return semiring == "plus_times" ? multiply_reals<PlusTimes>(type) : nullptr;
}

std::optional<Result> common_dense_product(const DenseProduct& product) {
  if (!std::holds_alternative<Dense>(product.x) || !std::holds_alternative<Dense>(product.y)) return {};
  if (product.scales.type == Type::Float32) return multiply_dense<float, false>(product);
  if (product.scales.type == Type::Float64) return multiply_dense<double, false>(product);
  return {};
}

}  // namespace mspgemm::python
