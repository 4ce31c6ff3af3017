#pragma once

#include <limits>

namespace mspgemm::impl {

inline bool is_length(double weight) { return weight > 0 && weight <= std::numeric_limits<double>::max(); }
inline constexpr const char* length_rule = "a weight must be finite and above zero";

}  // namespace mspgemm::impl
