#include <algorithm>
#include <mspgemm/io/impl/cells.hpp>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/ids.hpp>

namespace mspgemm::impl {
namespace {

/// What separates the first two fields, if they are ids.
char delimiter_between_ids(std::string_view row) {
  const std::string_view first = take_field(row);
  const std::string_view between = row.substr(0, row.find_first_not_of(" \t,;"));
  if (!parse_id(first) || !parse_id(take_field(row))) return 0;
  const std::size_t hard = between.find_first_of(",;");
  return hard != std::string_view::npos ? between[hard] : between.find('\t') != std::string_view::npos ? '\t' : ' ';
}

/// Whether a comma that could separate the first two ids is a decimal one in these cells. "1,2;3" is not taken so.
bool has_decimal_commas(std::string_view row, Cells& cells) {
  if (row.find(',') == std::string_view::npos) return false;
  cells.read(row);
  std::size_t first = 0;
  while (first < cells.size() && cells[first].empty()) ++first;
  return has_decimal_comma(cells[first]) && (cells.size() > 2 || has_decimal_comma(cells[1]));
}

/// Whether a blank follows each comma, as in prose.
bool has_only_spaced_commas(std::string_view row) {
  return std::adjacent_find(row.begin(), row.end(), [](char c, char next) { return c == ',' && next != ' '; }) ==
         row.end();
}

}  // namespace

char choose_delimiter(const std::vector<std::string_view>& rows) {
  for (const char delimiter : {';', '\t'}) {
    Cells cells(delimiter);
    const auto fits = [&](std::string_view row) { return has_decimal_commas(row, cells); };
    if (2 * static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), fits)) > rows.size()) return delimiter;
  }
  std::string between_ids;
  for (const std::string_view row : rows) between_ids += delimiter_between_ids(row);
  for (const char delimiter : {'\t', ';', ',', ' '}) {
    if (2 * static_cast<std::size_t>(std::count(between_ids.begin(), between_ids.end(), delimiter)) > rows.size())
      return delimiter;
  }
  // Lines within quotes, and titles, have none.
  std::size_t most = (rows.size() - (rows.empty() ? 0 : 1)) / 3;
  char best = ' ';
  Cells words(' ');
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    Cells cells(delimiter);
    const auto is_split = [&](std::string_view row) {
      // NetworkX ends a row with a dictionary.
      if (ends_with(trim(row), "}")) row = row.substr(0, row.find('{'));
      cells.read(row);
      if (cells.filled() < 2) return false;
      // Does it stand only within the quotes of cells that blanks separate?
      const auto is_quoted = [&](std::size_t at) { return std::count(row.begin(), row.begin() + at, '"') % 2 != 0; };
      return !is_quoted(row.find(delimiter)) || !is_quoted(row.rfind(delimiter)) || words.read(row) != Cells::Kind::Row;
    };
    const auto split = static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), is_split));
    const bool wins_tie =
        delimiter == '|' && best == ',' && std::all_of(rows.begin(), rows.end(), has_only_spaced_commas);
    if (split > most || (split == most && wins_tie)) best = delimiter;
    most = std::max(most, split);
  }
  return best;
}

Cells::Cells(char delimiter) : delimiter_(delimiter) {
  for (std::size_t byte = 0; byte < ends_cell_.size(); ++byte) {
    const auto c = static_cast<char>(byte);
    ends_cell_[byte] = c == delimiter || is_line_end(c) || (delimiter == ' ' && is_blank(c));
  }
}

std::size_t Cells::filled() const {
  std::size_t count = cells_.size();
  while (count != 0 && cells_[count - 1].empty()) --count;
  return count;
}

const char* Cells::skip_blanks(const char* at, const char* end) const {
  while (at != end && is_blank(*at) && (*at != delimiter_ || delimiter_ == ' ')) ++at;
  return at;
}

const char* Cells::read_quoted(const char* at, const char* end) {
  const char* const first = ++at;
  bool has_doubled = false;
  for (; (at = std::find(at, end, '"')) != end && at + 1 != end && at[1] == '"'; at += 2) has_doubled = true;
  if (at == end) return nullptr;
  std::string_view cell(first, at++ - first);
  if (has_doubled) {
    std::string& single = unescaped_.emplace_back();
    for (std::size_t c = 0; c < cell.size(); c += cell[c] == '"' ? 2 : 1) single += cell[c];
    cell = single;
  }
  cells_.push_back(cell);
  if (delimiter_ != ' ') at = skip_blanks(at, end);
  return at == end || ends_cell_[static_cast<unsigned char>(*at)] ? at : nullptr;
}

const char* Cells::split(const char* at, const char* end, bool has_quotes) {
  cells_.clear();
  for (;; ++at) {
    at = skip_blanks(at, end);
    const bool is_last = at == end || is_line_end(*at);
    if (delimiter_ == ' ' && !cells_.empty()) {
      // Between blanks, a comment or NetworkX's dictionary takes the rest of the line.
      const bool is_remark = !is_last && is_comment_mark(*at) && (at + 1 == end || is_blank(at[1]));
      if (is_last || is_remark || (*at == '{' && cells_.size() >= 2)) return std::find_if(at, end, is_line_end);
    }
    if (!is_last && *at == '"' && has_quotes) {
      at = read_quoted(at, end);
      if (at == nullptr) return nullptr;
    } else {
      const char* const first = at;
      while (at != end && !ends_cell_[static_cast<unsigned char>(*at)]) ++at;
      const char* last = at;
      while (last != first && is_blank(last[-1])) --last;
      cells_.emplace_back(first, last - first);
    }
    if (at == end || is_line_end(*at)) return at;
  }
}

Cells::Kind Cells::read(const char*& at, const char* end) {
  const char* const start = at;
  if (!unescaped_.empty()) unescaped_.clear();
  const char* const first = skip_blanks(at, end);
  const bool is_marked = first != end && is_comment_mark(*first);
  const char* last = split(start, is_marked ? std::find_if(start, end, is_line_end) : end, true);
  const bool is_bad = last == nullptr;
  if (is_bad) last = split(start, end, false);
  row_ = {start, static_cast<std::size_t>(last - start)};
  at = last == end ? end : last + (*last == '\r' && last + 1 != end && last[1] == '\n' ? 2 : 1);

  const std::size_t count = filled();
  if (is_marked && !is_spreadsheet_error(cells_[0]))
    return count >= 2 && !is_bad && !is_blank(first[1]) && !is_comment_mark(first[1]) ? Kind::Marked : Kind::Comment;
  if (is_bad) return Kind::BadQuote;
  return count == 0 || (count == 1 && is_empty_row(row_)) ? Kind::Comment : Kind::Row;
}

}  // namespace mspgemm::impl
