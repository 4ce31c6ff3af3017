#pragma once

#include <cstdint>
#include <mspgemm/io/impl/text.hpp>
#include <string_view>
#include <vector>

namespace mspgemm::impl {

using Numbers = std::vector<std::uint64_t>;

std::size_t count_distinct(Numbers numbers);

/// The fields of a row up to any comment, if all are whole numbers; otherwise none.
Numbers whole_numbers_in(std::string_view row);

/// The first rows of a text, from which its format is told. Comments and empty lines are no rows.
struct Head {
  explicit Head(const Text& text);

  /// Those above the first row that begins with a number.
  std::vector<std::string_view> comments;
  std::vector<std::string_view> rows;
  /// Whether the text has no further rows.
  bool is_whole = false;
  /// The rows before the first of only whole numbers; and from there on, as long as rows are so, their numbers.
  std::size_t titles = 0;
  std::vector<Numbers> numbers;

  /// Whether all rows below a few titles are whole numbers.
  bool is_numeric() const { return !numbers.empty() && titles + numbers.size() == rows.size(); }
  /// How many different lengths the `numbers` have from the `first` on.
  std::size_t count_widths(std::size_t first = 0) const;
  /// Whether no two of the `numbers` start alike.
  bool has_distinct_starts() const;
  void note_titles(const Text& text, std::size_t count) const;

  /// More than this many rows above the data are no titles.
  static constexpr std::size_t most_titles = 20;
};

}  // namespace mspgemm::impl
