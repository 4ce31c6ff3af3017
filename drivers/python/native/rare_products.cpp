#include "dense.hpp"
#include "multiply.hpp"

namespace mspgemm::python {

Multiply find_rare_product(std::string_view semiring, Type type) {
  if (semiring == "plus_times" && type == Type::Complex128) return multiply<PlusTimes<Complex>>;
  if (semiring == "or_and" && type == Type::Bool) return multiply<OrAnd<Truth>>;
  if (semiring == "min_plus") return multiply_reals<MinPlus>(type);
  return semiring == "max_times" ? multiply_reals<MaxTimes>(type) : nullptr;
}

std::optional<Result> rare_dense_product(const DenseProduct& product) {
  const bool are_dense = std::holds_alternative<Dense>(product.x) && std::holds_alternative<Dense>(product.y);
  switch (product.scales.type) {
    case Type::Float32: return multiply_dense<float, true>(product);
    case Type::Float64: return multiply_dense<double, true>(product);
    case Type::Int64:
      return are_dense ? multiply_dense<std::int64_t, false>(product) : multiply_dense<std::int64_t, true>(product);
    case Type::Complex128:
      return are_dense ? multiply_dense<Complex, false>(product) : multiply_dense<Complex, true>(product);
    default: return {};
  }
}

}  // namespace mspgemm::python
