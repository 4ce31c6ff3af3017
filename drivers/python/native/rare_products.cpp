#include "multiply.hpp"

namespace mspgemm::python {

Multiply find_rare_product(std::string_view semiring, Type type) {
  if (semiring == "plus_times" && type == Type::Complex128) return multiply<PlusTimes<Complex>>;
  if (semiring == "or_and" && type == Type::Bool) return multiply<OrAnd<Truth>>;
  if (semiring == "min_plus") return multiply_reals<MinPlus>(type);
  return semiring == "max_times" ? multiply_reals<MaxTimes>(type) : nullptr;
}

}  // namespace mspgemm::python
