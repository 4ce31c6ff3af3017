// An adjacency matrix with every cell written out, perhaps with labels above and to the left.

#include <cmath>
#include <mspgemm/io/impl/cells.hpp>
#include <mspgemm/io/impl/collector.hpp>
#include <mspgemm/io/impl/edge_weights.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <set>

namespace mspgemm::impl {
namespace {

using Labels = std::vector<std::string>;

std::optional<double> value_of_cell(std::string_view cell) {
  if (cell.size() == 1 && is_digit(cell[0])) return cell[0] - '0';
  if (cell.empty() || cell == "0.0") return 0;
  std::string spelled = lower_case(cell);
  if (spelled == "true" || spelled == "false") return spelled == "true" ? 1 : 0;
  std::replace(spelled.begin(), spelled.end(), ',', '.');
  const auto value = parse_real(spelled);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool counts_up(const Labels& labels, std::string_view prefix = "") {
  const std::size_t first = labels[0] == std::string(prefix) + "0" ? 0 : 1;
  for (std::size_t n = 0; n < labels.size(); ++n) {
    if (labels[n] != std::string(prefix) + std::to_string(first + n)) return false;
  }
  return true;
}

std::vector<std::string_view> rows_from(const Text& text, const char* at) {
  std::vector<std::string_view> rows;
  for (std::string_view row = take_row(text, at); !row.empty(); row = take_row(text, at)) rows.push_back(row);
  return rows;
}

bool are_distinct(const Labels& labels) {
  return !labels.empty() && std::set(labels.begin(), labels.end()).size() == labels.size();
}

/// Where a table's titles, labels and values are.
struct TableShape {
  TableShape(const Text& text, const Head& head) : delimiter(choose_delimiter(head.rows)) {
    Cells last(delimiter);
    Cells top(delimiter);
    last.read(head.rows.back());
    for (; top.read(head.rows[titles]), titles + 1 < std::min(head.rows.size(), Head::most_titles); ++titles) {
      const bool is_short = top.size() + 1 < last.size() || top.filled() == 1 || 2 * top.filled() < last.filled();
      if (!is_short || value_of_cell(top[0]) ||
          (top.size() == last.size() && top.filled() > 1 && value_of_cell(top[1])))
        break;
    }
    // Only a head that is no longer than it is wide can be that of a square.
    const bool needs_count = !head.is_whole && head.rows.size() <= titles + last.size() + 1;
    rows =
        (needs_count ? rows_from(text.with_line_limit(text.size()), head.rows[0].data()) : head.rows).size() - titles;
    // Some programs end every row with a delimiter. Others leave a zero's cell empty, but not in every row.
    Cells cells(delimiter);
    const auto ends_empty = [&](std::string_view row) { return cells.read(row), cells.filled() < last.size(); };
    const bool has_spare =
        last.size() > 1 && top[top.size() - 1].empty() && std::all_of(head.rows.begin(), head.rows.end(), ends_empty);
    follow_words(top, last, last.size() - (has_spare ? 1 : 0));
    is_inferred = !is_square() && follow_counts(head, top);
  }

  std::size_t first_row() const { return titles + (has_heading ? 1 : 0); }
  bool is_square() const { return rows == size + (has_heading ? 1 : 0); }

  char delimiter;
  std::size_t titles = 0;
  /// Below the titles. Of a list that is far too long for a square, only those of its head.
  std::size_t rows = 0;
  bool has_heading = false;
  /// The columns before the values. The last has the rows' labels.
  std::size_t first_value = 0;
  std::size_t size = 0;
  Labels columns;
  /// Whether some labels are numbers, which only the shape tells from values.
  bool is_inferred = false;

 private:
  /// Finds the labels that show themselves: as words, or by an empty corner.
  void follow_words(const Cells& top, const Cells& last, std::size_t width) {
    columns = top.copy();
    const auto is_word = [](const std::string& cell) { return !value_of_cell(cell); };
    const bool ends_in_zeros = !columns.empty() && top.size() >= width &&
                               std::none_of(columns.begin() + 1, columns.end(), is_word) && is_word(columns[0]);
    const bool has_corner = (columns.size() == width || ends_in_zeros) && width > 1;
    const Labels rest(columns.begin() + (has_corner ? 1 : 0), columns.end());
    const bool is_distinct = are_distinct(rest);
    const bool is_numbered = has_corner && width > 2 && counts_up(columns) && rows != width;
    const bool has_row_labels = !value_of_cell(last[0]) ||
                                (is_distinct && (columns.size() + 1 == width || top[0].empty())) ||
                                (is_distinct && is_word(columns[0]) && std::none_of(rest.begin(), rest.end(), is_word));
    has_heading = is_numbered || std::any_of(rest.begin(), rest.end(), is_word) ||
                  (has_row_labels && is_distinct && (rest.size() > 2 || top[0].empty()) && rows != width - 1);
    // A row's label may stand in the second column, after an index.
    has_heading = has_heading && !(width == rows + 2 && is_word(std::string(last[1])));
    first_value = has_row_labels ? 1 : 0;
    size = width - first_value;
    if (has_row_labels) columns = rest;
    if (!has_heading) columns.clear();
  }

  /// Takes a row, or up to two more columns, for labels if they have no repeats and the rest is then square.
  bool follow_counts(const Head& head, const Cells& top) {
    constexpr std::size_t most_indexes = 2;
    if (!has_heading && first_value == 0 && rows == size + 1 && top.filled() == size && size > 2) {
      has_heading = are_distinct(top.copy());
      if (has_heading) columns = top.copy();
      return has_heading;
    }
    const std::size_t order = rows - (has_heading ? 1 : 0);
    if (order < 3 || size <= order || size > order + most_indexes || (has_heading && columns.size() != size))
      return false;
    Cells cells(delimiter);
    std::vector<Labels> indexes(size - order);
    for (std::size_t r = first_row(); r < head.rows.size(); ++r) {
      cells.read(head.rows[r]);
      for (std::size_t c = 0; c < indexes.size(); ++c) indexes[c].emplace_back(cells[first_value + c]);
    }
    if (!std::all_of(indexes.begin(), indexes.end(), are_distinct)) return false;
    if (has_heading) columns.erase(columns.begin(), columns.end() - static_cast<std::ptrdiff_t>(order));
    first_value += indexes.size();
    size = order;
    return true;
  }
};

/// As R spells a name in a heading.
std::string as_variable(std::string_view label) {
  std::string name = starts_with(label, "X") ? std::string(label.substr(1)) : std::string(label);
  const auto is_dropped = [](char c) { return !is_digit(c) && (c < 'A' || c > 'Z') && (c < 'a' || c > 'z'); };
  name.erase(std::remove_if(name.begin(), name.end(), is_dropped), name.end());
  return lower_case(name);
}

/// Makes the labels of the rows and of the columns name the same vertices.
void match_labels(const Text& text, Labels& rows, Labels& columns) {
  const auto is_same_id = [](const std::string& x, const std::string& y) {
    return parse_id(x) && parse_id(x) == parse_id(y);
  };
  const auto are_placeholders = [](const Labels& labels) {
    return labels.empty() || counts_up(labels) || counts_up(labels, "V") || counts_up(labels, "X");
  };
  const auto is_alike = [](const std::string& x, const std::string& y) { return as_variable(x) == as_variable(y); };
  if (std::set(rows.begin(), rows.end()) != std::set(columns.begin(), columns.end())) {
    if (!rows.empty() &&
        (are_placeholders(columns) || std::equal(rows.begin(), rows.end(), columns.begin(), is_alike) ||
         std::equal(rows.begin(), rows.end(), columns.begin(), is_same_id))) {
      columns = rows;
    } else if (are_placeholders(rows)) {
      rows = columns;
    } else {
      const auto [row, column] = std::mismatch(rows.begin(), rows.end(), columns.begin());
      text.fail(nullptr, "the table's rows and columns have different labels, such as " + excerpt(*row) + " and " +
                             excerpt(*column) + ", so it is no graph's adjacency matrix; save its edges as a list");
    }
  }
  std::set<std::string_view> seen;
  for (const std::string& label : rows) {
    if (!seen.insert(label).second) text.fail(nullptr, "the table has the label " + excerpt(label) + " twice");
    if (label.empty()) text.fail(nullptr, "a row or column of the table has no label");
  }
}

}  // namespace

bool is_square_table(const Text& text, const Head& head) {
  // A few long rows of ids are none, and slow to take as labels.
  constexpr std::size_t long_row = 1000;
  const auto has_many_ids = [](const Numbers& row) {
    return row.size() > long_row && *std::max_element(row.begin(), row.end()) > 1;
  };
  if (head.is_whole && (head.numbers.size() == 2 || head.numbers.size() == 3) && head.rows.size() < long_row &&
      has_many_ids(head.numbers[0]) && has_many_ids(head.numbers[1]))
    return false;
  const TableShape shape(text, head);
  const std::size_t n = shape.size;
  const std::size_t rows = head.rows.size() - shape.first_row();
  if (n < 2 || rows < 2 || (n < 6 && rows > 2 * n)) return false;
  const std::set<std::string_view> columns(shape.columns.begin(), shape.columns.end());
  Cells cells(shape.delimiter);
  // The values of the leading square.
  std::vector<std::vector<double>> square(std::min(rows, n));
  std::size_t labelled = 0;
  std::size_t all = 0;
  std::size_t words = 0;
  std::size_t zeros = 0;
  std::size_t ones = 0;
  std::size_t large_ends = 0;
  for (std::size_t r = 0; r < rows; ++r) {
    cells.read(head.rows[shape.first_row() + r]);
    labelled += shape.first_value != 0 ? columns.count(cells[shape.first_value - 1]) : 0;
    for (std::size_t c = 0; c < n && c <= cells.size(); ++c, ++all) {
      const double value = value_of_cell(cells[shape.first_value + c]).value_or(NAN);
      words += std::isnan(value) ? 1 : 0;
      zeros += value == 0 ? 1 : 0;
      ones += value == 1 ? 1 : 0;
      large_ends += c < 2 && value > 1 ? 1 : 0;
      if (r < square.size() && c < square.size()) square[r].push_back(value);
    }
  }
  if (labelled >= 2 && 4 * labelled >= 3 * rows && 2 * words < all) return true;
  // A table that lacks some columns is still no list of edges, if the words above its columns are those before its
  // rows.
  if (n > 2 && labelled >= n && words == 0 && !value_of_cell(shape.columns[0])) return true;
  if (n < 3 || rows < 3 || 10 * words > all) return false;
  if (20 * (zeros + ones) >= 19 * all && large_ends == 0) return n > 3 || rows == 3;
  if (!shape.is_square() || (!head.is_whole && rows >= n)) return false;
  bool is_symmetric = true;
  bool is_hollow = true;
  for (std::size_t r = 0; r < square.size(); ++r) {
    if (square[r].size() != square.size()) return false;
    is_hollow = is_hollow && square[r][r] == 0;
    for (std::size_t c = 0; c < r; ++c) is_symmetric = is_symmetric && square[r][c] == square[c][r];
  }
  if (n == 3) return is_symmetric && is_hollow;
  return is_symmetric || is_hollow || (n >= 8 && 2 * zeros >= all) || (n > 16 && !shape.is_inferred);
}

io::GraphFile parse_square_table(const Executor& executor, const Text& text, const Head& head) {
  TableShape shape(text, head);
  const std::size_t n = shape.size;
  const auto rows = rows_from(text, head.rows[0].data());
  Cells first(shape.delimiter);
  for (std::size_t r = shape.titles; r < rows.size(); ++r) {
    if (rows[r].find('"') != std::string_view::npos && first.read(rows[r]) == Cells::Kind::BadQuote)
      text.fail(rows[r].data(), "a quote is not closed on its line");
  }
  const std::string_view* const body = rows.data() + shape.first_row();
  if (rows.size() - shape.first_row() != n || (!shape.columns.empty() && shape.columns.size() != n)) {
    text.fail(nullptr, "the table has " + std::to_string(rows.size() - shape.first_row()) + " rows and " +
                           std::to_string(shape.columns.empty() ? n : shape.columns.size()) +
                           " columns, but a graph needs a square one; --format edges reads its first two columns");
  }
  Labels labels;
  for (std::size_t r = 0; r < n && shape.first_value != 0; ++r)
    labels.emplace_back((first.read(body[r]), first[shape.first_value - 1]));
  match_labels(text, labels, shape.columns);
  const auto is_name = [](const std::string& label) { return !parse_id(label); };
  const bool has_names =
      !labels.empty() && (text.options().names || std::any_of(labels.begin(), labels.end(), is_name));

  std::atomic<bool> has_weights{false};
  const auto read = [&](std::size_t r, Collector& collector) {
    Cells cells(shape.delimiter);
    const std::size_t width = shape.first_value + n;
    cells.read(body[r]);
    if (cells.size() < width || cells.filled() > width) {
      text.fail(body[r].data(),
                "the row has " + std::to_string(cells.size()) + " cells, but the table has " + std::to_string(width));
    }
    if (!labels.empty()) collector.add_vertex(body[r], labels[r]);
    for (std::size_t c = 0; c < n; ++c) {
      const std::string_view cell = cells[shape.first_value + c];
      const auto value = value_of_cell(cell);
      if (!value) text.fail(body[r].data(), "the table's cell " + excerpt(cell) + " is not a finite number");
      if (*value == 0) continue;
      if (*value != 1 && !has_weights.load(std::memory_order_relaxed)) has_weights = true;
      if (text.reads_weights()) {
        check_weight(text, body[r].data(), *value, labels.empty() ? r == c : labels[r] == shape.columns[c]);
        collector.weights.push_back(*value);
      }
      labels.empty() ? collector.add(r + 1, c + 1) : collector.add(body[r], labels[r], shape.columns[c]);
    }
  };
  io::GraphFile file{collect_edges(executor, text, n, has_names, read), io::Format::Table};
  file.has_weights = has_weights;
  if (labels.empty()) file.list.vertices = n, file.list.first_id = 1;
  head.note_titles(text, shape.titles);
  return file;
}

}  // namespace mspgemm::impl
