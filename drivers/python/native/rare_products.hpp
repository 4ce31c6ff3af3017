#pragma once

#include "dense.hpp"
#include "multiply.hpp"

namespace mspgemm::python {

template <class Index>
Multiply RareProducts<Index>::find(std::string_view semiring, Type type) {
  if (semiring == "plus_times" && type == Type::Complex128) return multiply<PlusTimes<Complex>, Index>;
  if (semiring == "or_and" && type == Type::Bool) return multiply<OrAnd<Truth>, Index>;
  if (semiring == "min_plus") return multiply_reals<MinPlus, Index>(type);
  return semiring == "max_times" ? multiply_reals<MaxTimes, Index>(type) : nullptr;
}

template <class Index>
std::optional<Result> RareProducts<Index>::dense(const DenseProduct& product) {
  const bool are_dense = std::holds_alternative<Dense>(product.x) && std::holds_alternative<Dense>(product.y);
  switch (product.scales.type) {
    case Type::Float32: return multiply_dense<float, Index, true>(product);
    case Type::Float64: return multiply_dense<double, Index, true>(product);
    case Type::Int64:
      return are_dense ? multiply_dense<std::int64_t, Index, false>(product)
                       : multiply_dense<std::int64_t, Index, true>(product);
    case Type::Complex128: return multiply_dense<Complex, Index, true>(product);
    default: return {};
  }
}

}  // namespace mspgemm::python
