#pragma once

// Where the ends of the edges stand in a list of edges, and what they are.

#include <mspgemm/io/impl/cells.hpp>
#include <mspgemm/io/read.hpp>
#include <string>
#include <vector>

namespace mspgemm::impl {

using Record = std::vector<std::string>;

inline std::string_view cell_of(const Record& record, std::size_t c) {
  return c < record.size() ? std::string_view(record[c]) : std::string_view();
}

/// How two headings go together: not; as "gene1" and "gene2" do, or "lat1" and "lat2"; or as "source" and "target".
enum class Pairing { None, Numbered, Sure };
Pairing pair_of_headings(std::string_view first, std::string_view second);
/// The same, with the source first or second.
struct Ends {
  std::size_t from;
  std::size_t to;
  Pairing pairing;
};
/// The first two columns that pair.
std::optional<Ends> find_ends(const Record& heading);
/// Whether it heads a column that numbers or dates the rows.
bool heads_row_numbers(std::string_view heading);
/// Whether it is what pandas calls an index that was saved and loaded again, or reset.
bool heads_old_index(std::string_view heading);
bool heads_weights(std::string_view heading);

/// Whether it has the heading and the tabs of the tables that mspgemm writes.
bool is_own_table(const Text& text);

struct Layout {
  Layout(const Text& text, const Head& head);

  /// Whether `parse_edge_lines` reads it.
  bool is_plain() const {
    return !has_names && from == 0 && to == 1 && delimiter != '|' && !has_line_ends_in_cells && !has_decimal_commas &&
           !has_numeral_heading;
  }
  /// The tabs in each row, if those separate three cells or more and none stands just for alignment; otherwise 0.
  std::size_t count_tabs() const;
  bool is_row(Cells::Kind kind, const Cells& cells) const {
    return kind == Cells::Kind::Row || (kind == Cells::Kind::Marked && has_marks_in_names && cells.filled() == width);
  }

  char delimiter;
  /// The cells that most rows have.
  std::size_t width = 0;
  std::size_t from = 0;
  std::size_t to = 1;
  /// Whether the options, or the headings of the two, said so.
  bool are_ends_known = false;
  bool has_names = false;
  /// Whether names may start with # or %.
  bool has_marks_in_names = false;
  bool has_line_ends_in_cells = false;
  /// Whether the ids are written as 3,0.
  bool has_decimal_commas = false;
  /// Whether the heading could pass for an edge, as that of a pandas frame without column names could.
  bool has_numeral_heading = false;
  bool is_own = false;
  /// The lines above the first edge, but for comments; and the heading, which may be a comment.
  std::vector<std::string_view> skipped;
  Record heading;
  bool has_heading_row = false;
  bool is_heading_a_comment = false;
  const char* start = nullptr;
  /// The first edges' rows.
  std::vector<Record> sample;
};

/// Any list of edges that is not plain, or whose weights are read. Without a column, those are in dictionaries.
io::GraphFile parse_edge_table(const Executor& executor, const Text& text, const Layout& layout,
                               std::optional<std::size_t> weight_column = std::nullopt);

}  // namespace mspgemm::impl
