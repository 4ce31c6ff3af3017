#include "multiply.hpp"

namespace mspgemm::python {

Multiply find_common_product(std::string_view semiring, Type type) {
  if (semiring == "plus_pair" && type == Type::Int64) return multiply<PlusPair<std::int64_t>>;
  return semiring == "plus_times" ? multiply_reals<PlusTimes>(type) : nullptr;
}

}  // namespace mspgemm::python
