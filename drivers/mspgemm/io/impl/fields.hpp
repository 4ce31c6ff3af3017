#pragma once

#include <cstdint>
#include <cstring>
#include <mspgemm/support/bits.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace mspgemm::impl {

inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }
inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_comment_mark(char c) { return c == '#' || c == '%'; }
inline bool is_punctuation(char c) { return c == ',' || c == ';'; }
inline bool starts_with(std::string_view text, std::string_view start) { return text.substr(0, start.size()) == start; }
inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}
/// `words` have blanks between them.
bool is_one_of(std::string_view word, std::string_view words);

/// A blank row, one of only separators, or a comment, which a spreadsheet may have put in quotes.
bool is_empty_row(std::string_view line);
/// Whether it starts as #N/A and its like do, which are no comments.
bool is_spreadsheet_error(std::string_view text);

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
/// For a message: without control characters, and valid as UTF-8.
std::string printable(std::string_view text);
/// The same in quotes, and shortened.
std::string excerpt(std::string_view text);

/// Removes the next run of characters that are not blank from `rest`, and returns it.
std::string_view take_word(std::string_view& rest);
/// The same where commas and semicolons separate too, and a comment is the end. Quotes around a field are dropped.
std::string_view take_field(std::string_view& rest);

/// These take the whole text or nothing. A plus sign is allowed, and a real may have Fortran's D for its E.
std::optional<std::uint64_t> parse_unsigned(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);
std::optional<double> parse_real(std::string_view text);

/// The bytes that the quick functions below may read for one line.
inline constexpr std::size_t quick_reach = 160;

/// Reads the up to 8 digits at `at` all at once, and returns how many there were.
inline unsigned read_eight_digits(const char* at, std::uint64_t& value) {
  constexpr std::uint64_t each_byte = 0x0101010101010101;
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, at, sizeof bytes);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  bytes = __builtin_bswap64(bytes);
#endif
  bytes ^= each_byte * '0';
  const std::uint64_t others = (bytes | (bytes + each_byte * 6)) & each_byte * 0xf0;
  const unsigned digits = others == 0 ? 8 : lowest_bit(others) / 8;
  // The digits move to the top, and neighbours are combined: into pairs, fours and the eight.
  bytes = digits == 0 ? 0 : bytes << (64 - 8 * digits);
  bytes = (bytes * 10 + (bytes >> 8U)) & 0x00ff00ff00ff00ff;
  bytes = (bytes * 100 + (bytes >> 16U)) & 0x0000ffff0000ffff;
  value = (bytes * 10000 + (bytes >> 32U)) & 0xffffffff;
  return digits;
}

/// Reads a number of 1 to 16 digits and moves past it. The caller checks what follows.
inline bool quick_number(const char*& at, std::uint64_t& value) {
  const unsigned digits = read_eight_digits(at, value);
  at += digits;
  if (digits == 8) {
    for (const char* end = at + 8; at != end && is_digit(*at); ++at) value = value * 10 + (*at - '0');
  }
  return digits != 0;
}

/// The start of the next line, if `at` is the end of this one.
inline const char* quick_line_end(const char* at) {
  if (*at == '\n') return at + 1;
  return *at == '\r' ? at + (at[1] == '\n' ? 2 : 1) : nullptr;
}

/// The end of the line, if it is near.
inline const char* quick_find_end(const char* at) {
  for (const char* end = at + quick_reach / 2; at != end; ++at) {
    if (is_line_end(*at)) return at;
  }
  return nullptr;
}

}  // namespace mspgemm::impl
