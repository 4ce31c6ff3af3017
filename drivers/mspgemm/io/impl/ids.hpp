#pragma once

// Vertex ids as files spell them.

#include <algorithm>
#include <array>
#include <cstdint>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/text.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace mspgemm::impl {

/// An id, also as a program that holds it as a float writes it: 12.0, 12,0, 1.200000e+01 or 1e+05. Forms that may have
/// lost digits, such as 1.2E+11, or may have a thousands separator, such as 12.000, are not taken.
std::optional<std::uint64_t> parse_id(std::string_view text);
/// What programs write for a value that is not there, besides nothing at all.
inline constexpr std::array<std::string_view, 11> missing_marks = {"NA",  "\\N", "N/A",  "n/a",  "#N/A", "<NA>",
                                                                   "NaN", "nan", "NULL", "null", "None"};
inline bool is_missing(std::string_view field) {
  return field.empty() ||
         (field.size() <= 4 && std::find(missing_marks.begin(), missing_marks.end(), field) != missing_marks.end());
}

[[noreturn]] void refuse_missing_end(const Text& text, std::string_view line);

/// Whether it is a number with zeros in front, which it loses as an id.
inline bool is_padded(std::string_view field) { return field.size() > 1 && field[0] == '0' && is_digit(field[1]); }
void note_padded(const Text& text, std::string_view example);

/// `parse_id`, or an InputError for the `line` that has the `field`.
std::uint64_t read_id(const Text& text, std::string_view line, std::string_view field);

/// Whether it is made of what numbers are, however they are grouped or rounded.
bool looks_like_number(std::string_view text);
/// The same, but not a date, a code with hyphens or an internet address, which can be names.
bool is_numeral(std::string_view text);

/// Whether it is a number such as 2,5.
inline bool has_decimal_comma(std::string_view text) {
  return std::count(text.begin(), text.end(), ',') == 1 && is_numeral(text);
}

/// A name as a cell of our tables. An apostrophe keeps it from being taken for a formula, a number or a comment, and
/// quotes hold what would end the cell.
std::string cell_of_name(std::string_view name);
/// Drops that apostrophe.
std::string_view without_guard(std::string_view cell);

}  // namespace mspgemm::impl
