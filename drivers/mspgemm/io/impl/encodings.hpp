#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mspgemm::impl {

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t unit;
  bool is_big_endian;
};

/// From a byte-order mark, or from the zeros of the first two characters.
std::optional<WideEncoding> wide_encoding_of(std::string_view bytes);
/// None if the text ends within a character, or has one that Unicode does not.
std::optional<std::string> wide_to_utf8(std::string_view bytes, WideEncoding encoding);

bool is_utf8(std::string_view text);
std::string windows_1252_to_utf8(std::string_view text);

}  // namespace mspgemm::impl
