#pragma once

#include "dense.hpp"
#include "multiply.hpp"

namespace mspgemm::python {

template <class Index>
Multiply CommonProducts<Index>::find(std::string_view semiring, Type type) {
  if (semiring == "plus_pair" && type == Type::Int64) return multiply<PlusPair<std::int64_t>, Index>;
  return semiring == "plus_times" ? multiply_reals<PlusTimes, Index>(type) : nullptr;
}

template <class Index>
std::optional<Result> CommonProducts<Index>::dense(const DenseProduct& product) {
  if (!std::holds_alternative<Dense>(product.x) || !std::holds_alternative<Dense>(product.y)) return {};
  if (product.scales.type == Type::Float32) return multiply_dense<float, Index, false>(product);
  if (product.scales.type == Type::Float64) return multiply_dense<double, Index, false>(product);
  if (product.scales.type == Type::Complex128) return multiply_dense<Complex, Index, false>(product);
  return {};
}

}  // namespace mspgemm::python
