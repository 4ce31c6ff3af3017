#pragma once

#include <array>
#include <charconv>
#include <limits>
#include <string>

namespace mspgemm::impl {

inline bool is_length(double weight) { return weight > 0 && weight <= std::numeric_limits<double>::max(); }
inline constexpr const char* length_rule = "a weight must be finite and above zero";

/// For a message: the fewest digits that tell it from every other number.
inline std::string spell(double weight) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), weight).ptr};
}

}  // namespace mspgemm::impl
