#include <algorithm>
#include <map>
#include <mspgemm/io/impl/columns.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/layout.hpp>
#include <mspgemm/io/impl/lines.hpp>

namespace mspgemm::impl {
namespace {

bool is_marked_name(std::string_view cell) { return cell.size() > 1 && is_comment_mark(cell[0]) && !is_blank(cell[1]); }

/// Whether any numbers in a row are 0, 1 and so on, as pandas heads the columns that have no names.
bool has_default_numbers(const Record& row) {
  std::size_t unnamed = 0;
  return std::all_of(row.begin(), row.end(),
                     [&](const std::string& cell) { return !is_numeral(cell) || cell == std::to_string(unnamed++); });
}

/// Works out a Layout from the first rows.
class LayoutFinder {
 public:
  LayoutFinder(const Text& text, const Head& head, Layout& layout) : text_(text), head_(head), layout_(layout) {}

  void find() {
    take_rows();
    layout_.width = commonest_width();
    const auto has_mark = [](const Record& row) { return is_marked_name(cell_of(row, 1)) && !is_numeral(row[0]); };
    const bool shows_marks = std::any_of(rows_.begin(), rows_.end(), has_mark) || (rows_.empty() && options().names);
    if (shows_marks && !layout_.is_own) {
      layout_.has_marks_in_names = true;
      if (rows_.empty()) layout_.width = 2;
      take_rows();
    }
    layout_.has_marks_in_names = layout_.has_marks_in_names || options().names;
    for (std::size_t c = 0; c < std::min<std::size_t>(layout_.width, most_columns); ++c)
      is_numeric_.push_back(2 * count_numerals(c, std::min(rows_.size() / 2, Head::most_titles)) >=
                            rows_.size() - std::min(rows_.size() / 2, Head::most_titles));

    const std::size_t first = layout_.is_own ? 0 : find_first_edge();
    layout_.skipped.assign(lines_.begin(), lines_.begin() + static_cast<std::ptrdiff_t>(first));
    layout_.start = first < lines_.size() ? lines_[first].data() : text_.end();
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(first));
    if (!find_ends(layout_.heading) && !has_wanted_columns(layout_.heading)) take_commented_heading();
    layout_.sample = std::move(rows_);
    choose_ends(text_, layout_);
    const std::vector<Record>& sample = layout_.sample;
    const auto is_named = [&](std::size_t c) {
      const auto is_name = [&](const Record& row) {
        const std::string_view cell = cell_of(row, c);
        return !cell.empty() && (!is_numeral(cell) || (layout_.is_own && cell[0] == '\''));
      };
      return 2 * static_cast<std::size_t>(std::count_if(sample.begin(), sample.end(), is_name)) > sample.size();
    };
    layout_.has_names = options().names || (is_named(layout_.from) && is_named(layout_.to));
    layout_.has_marks_in_names = layout_.has_marks_in_names && layout_.has_names;
    const auto has_comma = [](const Record& row) {
      return has_decimal_comma(cell_of(row, 0)) ||
             (has_decimal_comma(cell_of(row, 1)) && (row.size() > 2 || parse_id(row[1])));
    };
    layout_.has_decimal_commas =
        2 * static_cast<std::size_t>(std::count_if(sample.begin(), sample.end(), has_comma)) > sample.size();
    const Record& heading = layout_.heading;
    layout_.has_numeral_heading = layout_.has_heading_row && std::any_of(heading.begin(), heading.end(), is_numeral);
  }

 private:
  static constexpr std::size_t most_columns = 64;

  const io::ReadOptions& options() const { return text_.options(); }

  void take_rows() {
    constexpr std::size_t most_rows = 1000;
    constexpr std::size_t enough_bytes = std::size_t{1} << 18U;
    rows_.clear();
    lines_.clear();
    Cells cells(layout_.delimiter);
    std::size_t bytes = 0;
    const char* at = text_.begin();
    while (at != text_.end() && rows_.size() < most_rows &&
           (bytes < enough_bytes || rows_.size() <= Head::most_titles)) {
      const Cells::Kind kind = cells.read(text_, at);
      if (kind != Cells::Kind::BadQuote && !layout_.is_row(kind, cells)) continue;
      if (cells.row().find_first_of("\r\n") != std::string_view::npos) layout_.has_line_ends_in_cells = true;
      rows_.push_back(cells.copy());
      lines_.push_back(cells.row());
      bytes += cells.row().size();
    }
  }

  /// Where counts are equal, that of the later row.
  std::size_t commonest_width() const {
    std::map<std::size_t, std::size_t> counts;
    std::size_t width = 0;
    for (const Record& row : rows_) {
      const std::size_t count = ++counts[row.size()];
      if (count >= counts[width]) width = row.size();
    }
    return width;
  }

  std::size_t count_numerals(std::size_t c, std::size_t first) const {
    return std::count_if(rows_.begin() + static_cast<std::ptrdiff_t>(first), rows_.end(),
                         [c](const Record& row) { return is_numeral(cell_of(row, c)); });
  }

  /// Whether another row has that cell, or one that differs only in its digits, among its first few.
  bool recurs(std::size_t r, std::size_t c) const {
    const auto without_digits = [](std::string_view cell) {
      const std::size_t size = cell.find_last_not_of("0123456789") + 1;
      return std::pair(cell.substr(0, size), size != cell.size());
    };
    const auto wanted = without_digits(cell_of(rows_[r], c));
    return std::any_of(rows_.begin() + static_cast<std::ptrdiff_t>(r) + 1, rows_.end(), [&](const Record& row) {
      for (std::size_t other = 0; other < std::min(row.size(), c + 2); ++other) {
        if (without_digits(row[other]) == wanted) return row != rows_[r];
      }
      return false;
    });
  }

  bool has_wanted_columns(const Record& row) const { return has_any_heading(row, options().columns); }

  bool has_numeric_column() const {
    return std::find(is_numeric_.begin(), is_numeric_.end(), true) != is_numeric_.end();
  }

  bool has_number_in_place(const Record& row) const {
    for (std::size_t c = 0; c < is_numeric_.size(); ++c) {
      if (is_numeric_[c] && is_numeral(cell_of(row, c))) return true;
    }
    return false;
  }

  /// pandas leaves the heading of its index empty, also where the index was the column numbered 0.
  bool is_above_index(std::size_t r) const {
    const Record& row = rows_[r];
    const bool has_headed_ends = layout_.has_heading_row && find_ends(layout_.heading);
    const auto is_value = [&](const std::string& cell) {
      return is_numeral(cell) && (has_headed_ends || parse_id(cell).value_or(layout_.width) >= layout_.width);
    };
    if (std::any_of(row.begin(), row.end(), is_value)) return false;
    if (!row.empty() && row[0].empty()) return row.size() == layout_.width && !cell_of(rows_[r + 1], 0).empty();
    if (layout_.delimiter != ' ') return false;
    // Between blanks, an empty cell shows only as a blank at the start of the line.
    const std::size_t blanks = lines_[r].find_first_not_of(' ');
    return r == 0 && blanks != 0 && row.size() + blanks == layout_.width && lines_[1][0] != ' ';
  }

  bool is_heading(std::size_t r) const {
    const Record& row = rows_[r];
    const bool has_later_rows = r + 1 < rows_.size();
    if (has_later_rows && is_above_index(r)) return true;
    if (row.size() < 2) return false;
    if (has_wanted_columns(row)) return true;
    const auto is_word_above_ids = [&](std::size_t c) {
      return c < is_numeric_.size() && is_numeric_[c] && !is_numeral(row[c]) && !is_missing(row[c]);
    };
    if (r == 0 && row.size() == layout_.width && is_word_above_ids(0) &&
        (is_word_above_ids(1) || (row.size() > 2 && has_default_numbers(row))))
      return true;
    if (has_number_in_place(row) || is_numeral(row[0])) return false;
    if (const auto ends = find_ends(row)) return !recurs(r, ends->from) && !recurs(r, ends->to);
    // Words above numbers.
    const std::size_t shift = row.size() + 1 == layout_.width && layout_.delimiter == ' ' ? 1 : 0;
    if (row.size() + shift != layout_.width || !has_later_rows || recurs(r, 0) || recurs(r, 1)) return false;
    for (std::size_t c = shift; c < is_numeric_.size(); ++c) {
      if (is_numeric_[c] && !is_one_of(lower_case(row[c - shift]), "na nan n/a null none inf")) return true;
    }
    return false;
  }

  /// Titles differ from the rows in their width, or are a few lines above a heading.
  std::size_t find_first_edge() {
    constexpr std::size_t most_like_edges = 2;
    std::size_t first = 0;
    for (std::size_t r = 0, like_edges = 0; r < std::min(rows_.size(), Head::most_titles); ++r) {
      const Record& row = rows_[r];
      const bool is_heading_here = is_heading(r);
      if (is_heading_here && (like_edges == 0 || find_ends(row) || has_wanted_columns(row))) {
        first = r + 1;
        // A row of units may follow the heading.
        if (!layout_.has_heading_row || !find_ends(layout_.heading)) layout_.heading = row;
        if (layout_.delimiter == ' ' && r + 1 < rows_.size() && is_above_index(r))
          layout_.heading.insert(layout_.heading.begin(), layout_.width - row.size(), "");
        layout_.has_heading_row = true;
        if (!has_numeric_column()) break;
        continue;
      }
      if (row.size() >= 2 && is_numeral(row[0]) && is_numeral(row[1])) break;
      // Above names, a row of words may be an edge, unless blanks cut it into too many or too few.
      const bool stands_out = (is_numeric_.size() > 1 && (is_numeric_[0] || is_numeric_[1])) ||
                              (row.size() != layout_.width && layout_.delimiter == ' ');
      const bool is_title =
          row.size() < 2 || (stands_out && !has_number_in_place(row) && !recurs(r, 0) && !recurs(r, 1));
      if (is_title && like_edges == 0 && !layout_.has_heading_row && r + 1 < rows_.size()) {
        first = r + 1;
      } else if (layout_.has_heading_row || has_number_in_place(row) || ++like_edges > most_like_edges) {
        break;
      }
    }
    return first;
  }

  void take_commented_heading() {
    Cells cells(layout_.delimiter);
    for (const std::string_view comment : head_.comments) {
      if (comment.data() > layout_.start) break;
      cells.read(trim(comment.substr(std::min(comment.find_first_not_of("#%"), comment.size()))));
      const Record row = cells.copy();
      const bool fits = row.size() == layout_.width || (row.size() > layout_.width && layout_.delimiter != ' ');
      if (fits && (find_ends(row) || has_wanted_columns(row))) {
        layout_.heading = row;
        layout_.is_heading_a_comment = true;
      }
    }
  }

  const Text& text_;
  const Head& head_;
  Layout& layout_;
  std::vector<Record> rows_;
  std::vector<std::string_view> lines_;
  /// Whether most of a column's cells are numbers.
  std::vector<bool> is_numeric_;
};

}  // namespace

bool is_own_table(const Text& text) {
  const std::string_view line = text.view().substr(0, text.view().substr(0, 100).find_first_of("\r\n"));
  const std::string_view rest = text.view().substr(line.size(), text.max_line_bytes());
  return (line == "# u\tv" || starts_with(line, "# u\tv\t")) &&
         (rest.find('\t') != std::string_view::npos || rest.find_first_not_of("\r\n") == std::string_view::npos);
}

std::size_t Layout::count_tabs() const {
  const auto is_full = [this](const Record& row) { return row.size() == width && !row[0].empty() && !row[1].empty(); };
  if (delimiter != '\t' || width < 3) return 0;
  return 2 * static_cast<std::size_t>(std::count_if(sample.begin(), sample.end(), is_full)) > sample.size() ? width - 1
                                                                                                            : 0;
}

Layout::Layout(const Text& text, const Head& head)
    : delimiter(choose_delimiter(head.rows)), is_own(is_own_table(text)) {
  if (is_own) delimiter = '\t';
  are_ends_known = is_own;
  LayoutFinder(text, head, *this).find();
}

}  // namespace mspgemm::impl
