#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <mspgemm/io/impl/head.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace mspgemm::impl {

/// A tab, comma, semicolon or bar; or a blank, which stands for any run of blanks.
char choose_delimiter(const std::vector<std::string_view>& rows);

/// Splits rows as CSV has them, with any delimiter. A cell in double quotes may hold delimiters, line ends and doubled
/// quotes; any other is trimmed.
class Cells {
 public:
  enum class Kind {
    Row,
    /// Also a line of only delimiters.
    Comment,
    /// It starts with # or %, but no blank follows, so it could be a row. It has cells.
    Marked,
    /// A quote is not closed, or text follows it. Only the first line was read.
    BadQuote
  };

  explicit Cells(char delimiter);

  /// Reads the row at `at`, and moves past it. The cells hold until the next call.
  Kind read(const char*& at, const char* end);
  /// The same, with the text's limit on the length of a row.
  Kind read(const Text& text, const char*& at) {
    const Kind kind = read(at, at + std::min<std::size_t>(text.end() - at, text.max_line_bytes() + 2));
    if (row_.size() > text.max_line_bytes()) text.fail_long_line(row_.data());
    return kind;
  }
  Kind read(std::string_view line) {
    const char* at = line.data();
    return read(at, at + line.size());
  }

  std::size_t size() const { return cells_.size(); }
  /// Empty beyond the last.
  std::string_view operator[](std::size_t c) const { return c < cells_.size() ? cells_[c] : std::string_view(); }
  /// Without any empty cells at the end.
  std::size_t filled() const;
  /// As the text has it.
  std::string_view row() const { return row_; }
  std::vector<std::string> copy() const { return {cells_.begin(), cells_.begin() + filled()}; }

 private:
  const char* skip_blanks(const char* at, const char* end) const;
  /// Returns null if the quotes are wrong.
  const char* read_quoted(const char* at, const char* end);
  const char* split(const char* at, const char* end, bool has_quotes);

  char delimiter_;
  std::array<bool, 256> ends_cell_{};
  std::vector<std::string_view> cells_;
  std::deque<std::string> unescaped_;
  std::string_view row_;
};

}  // namespace mspgemm::impl
