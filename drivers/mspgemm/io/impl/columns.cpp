#include <algorithm>
#include <mspgemm/io/impl/columns.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <set>

namespace mspgemm::impl {
namespace {

std::optional<std::size_t> column_named(const Record& heading, const std::string& name) {
  auto found = std::find(heading.begin(), heading.end(), name);
  const auto is_alike = [&](const std::string& cell) { return lower_case(cell) == lower_case(name); };
  if (found == heading.end()) found = std::find_if(heading.begin(), heading.end(), is_alike);
  return found != heading.end() ? std::optional<std::size_t>(found - heading.begin()) : std::nullopt;
}

/// R leaves out the heading of its row names, which are distinct, and quoted or counted.
bool has_row_names(const Text& text, const Layout& layout) {
  const std::vector<Record>& rows = layout.sample;
  if (!layout.has_heading_row || layout.heading.size() + 1 != layout.width || rows.empty()) return false;
  std::set<std::string_view> firsts;
  std::size_t steps = 0;
  bool counts = true;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    firsts.insert(rows[r][0]);
    const auto own = parse_id(rows[r][0]);
    counts = counts && own && *own == r + (rows[0][0] == "0" ? 0 : 1);
    steps += own && parse_id(cell_of(rows[r], 1)) == *own + 1 ? 1 : 0;
    if (is_numeral(cell_of(rows[r], 1)) && !parse_id(cell_of(rows[r], 2))) return false;
  }
  const std::string_view line = trim({layout.start, static_cast<std::size_t>(text.end() - layout.start)});
  const bool is_quoted = line[0] == '"' && firsts.size() == rows.size();
  return is_quoted || (counts && rows.size() > 2 && 2 * steps < rows.size());
}

std::size_t place_of(const Text& text, const Layout& layout, const std::string& column,
                     const std::string& flag = "--columns") {
  constexpr std::size_t most_listed = 64;
  if (const auto number = parse_unsigned(column)) return *number - 1;
  if (const auto named = column_named(layout.heading, column)) return *named + (has_row_names(text, layout) ? 1 : 0);
  std::string known;
  for (std::size_t c = 0; c < std::min(layout.heading.size(), most_listed); ++c)
    known += (c == 0 ? ", but has " : ", ") + excerpt(layout.heading[c]);
  text.fail(nullptr,
            "the file has no column with the heading " + excerpt(column) + known + "; " + flag + " takes numbers too");
}

void take_given_columns(const Text& text, Layout& layout) {
  layout.from = place_of(text, layout, text.options().columns[0]);
  layout.to = place_of(text, layout, text.options().columns[1]);
  layout.are_ends_known = true;
  if (layout.from == layout.to) text.fail(nullptr, "--columns names one column twice");
  const std::size_t last = std::max(layout.from, layout.to);
  const auto has_last = [last](const Record& row) { return row.size() > last; };
  if (!layout.sample.empty() && std::none_of(layout.sample.begin(), layout.sample.end(), has_last)) {
    text.fail(layout.start, "--columns asks for column " + std::to_string(last + 1) + ", but the rows have " +
                                std::to_string(layout.width));
  }
}

/// The first two columns after an index. With fewer than two there, the index itself holds ends, and they come first.
std::optional<Ends> ends_beside_index(const Record& heading) {
  if (heading.empty() || !(heading[0].empty() || starts_with(heading[0], "Unnamed: "))) return std::nullopt;
  const auto is_index = [](const std::string& cell) { return cell.empty() || heads_old_index(cell); };
  const auto first =
      static_cast<std::size_t>(std::find_if_not(heading.begin(), heading.end(), is_index) - heading.begin());
  return first + 2 <= heading.size() ? std::optional(Ends{first, first + 1, Pairing::None}) : std::nullopt;
}

void follow_heading(const Text& text, Layout& layout) {
  Record heading = layout.heading;
  if (has_row_names(text, layout)) heading.insert(heading.begin(), "");
  auto ends = find_ends(heading);
  if (heading.size() < layout.width && !ends) return;
  if (ends && layout.is_heading_a_comment && std::max(ends->from, ends->to) >= layout.width) return;
  if (ends && std::min(ends->from, ends->to) != 0) {
    // Later columns may be the dates, or other facts, of an edge whose ends come first.
    const auto before = heading.begin() + static_cast<std::ptrdiff_t>(std::min(ends->from, ends->to));
    const bool follows_numbers = std::all_of(heading.begin(), before, heads_row_numbers);
    const bool is_sure = ends->pairing == Pairing::Sure && !layout.is_heading_a_comment &&
                         (heads_row_numbers(heading[0]) || heads_row_numbers(heading[1]) ||
                          before == heading.begin() + 1 || !is_one_of(lower_case(heading[ends->from]), "from i row"));
    if (!follows_numbers && !is_sure) ends.reset();
  }
  // A comment is no reason to leave the first two columns, if it could mean them.
  if (ends && layout.is_heading_a_comment && ends->from + ends->to == 1) ends = Ends{0, 1, ends->pairing};
  layout.are_ends_known = ends.has_value();
  if (!ends) ends = ends_beside_index(heading);
  if (!ends) return;
  layout.from = ends->from;
  layout.to = ends->to;
  layout.heading = heading;
}

}  // namespace

void check_columns(const std::vector<std::string>& columns) {
  const auto is_bad = [](const std::string& column) { return column.empty() || parse_integer(column).value_or(1) < 1; };
  if (columns.size() != 2 || std::any_of(columns.begin(), columns.end(), is_bad) || columns[0] == columns[1])
    throw std::invalid_argument("the ends need two different columns, each a number from 1 on or a heading");
}

bool has_any_heading(const Record& row, const std::vector<std::string>& columns) {
  const auto has = [&](const std::string& column) { return !parse_unsigned(column) && column_named(row, column); };
  return std::any_of(columns.begin(), columns.end(), has);
}

void choose_ends(const Text& text, Layout& layout) {
  if (!text.options().columns.empty()) {
    take_given_columns(text, layout);
  } else if (!layout.is_own) {
    follow_heading(text, layout);
  }
}

std::optional<std::size_t> choose_weights(const Text& text, const Layout& layout) {
  const std::string& given = text.options().weight_column;
  const auto is_end = [&](std::size_t c) { return c == layout.from || c == layout.to; };
  const char* first = layout.start;
  if (ends_with(trim(take_line(text, first)), "}") && !parse_unsigned(given) && !layout.has_heading_row)
    return std::nullopt;
  if (!given.empty()) {
    const std::size_t column = place_of(text, layout, given, "--weight-column");
    if (is_end(column)) text.fail(nullptr, "--weight-column names a column of ends");
    return column;
  }
  const std::size_t shift = has_row_names(text, layout) ? 1 : 0;
  const auto heading = [&](std::size_t c) { return c < shift ? "" : lower_case(cell_of(layout.heading, c - shift)); };
  std::vector<std::size_t> headed;
  std::vector<std::size_t> later;
  for (std::size_t c = 0; c < std::max(layout.width, layout.heading.size()); ++c) {
    if (is_end(c)) continue;
    if (heading(c) == "weight") return c;
    if (heads_weights(heading(c))) headed.push_back(c);
    if (c > std::min(layout.from, layout.to) && (heading(c).empty() || !heads_row_numbers(heading(c))))
      later.push_back(c);
  }
  if (headed.size() == 1) return headed[0];
  if (headed.empty() && later.empty())
    text.fail(nullptr, "the file has no column of weights; --weight-column can name one");
  if (!headed.empty() || (later.size() > 1 && !layout.heading.empty()))
    text.fail(nullptr, "several columns could have the weights; choose with --weight-column");
  return later[0];
}

bool shows_weights(const Layout& layout) {
  constexpr double least_time = 1e8;
  for (std::size_t c = std::min(layout.from, layout.to) + 1; c < layout.width; ++c) {
    const std::string_view heading = cell_of(layout.heading, c);
    if (c == layout.from || c == layout.to || (!heading.empty() && heads_row_numbers(heading))) continue;
    std::set<double> values;
    for (const Record& row : layout.sample) {
      std::string cell(cell_of(row, c));
      std::replace(cell.begin(), cell.end(), ',', '.');
      if (!cell.empty()) values.insert(is_numeral(cell) ? parse_real(cell).value_or(-1) : -1);
    }
    if (values.size() > 1 && (heads_weights(heading) || (*values.begin() >= 0 && *values.begin() < least_time)))
      return true;
  }
  return false;
}

}  // namespace mspgemm::impl
