// The plain edge list: two numbers at the start of each line, with any separators.

#include <array>
#include <atomic>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>

namespace mspgemm::impl {
namespace {

struct Field {
  std::string_view text;
  /// What follows it: a comma, a semicolon, a blank, or 0 at the end of the line.
  char separator = 0;
};

/// The first three fields of a line.
std::array<Field, 3> split(std::string_view rest) {
  std::array<Field, 3> fields{};
  for (Field& field : fields) {
    rest = trim(rest);
    if (rest.empty() || (is_comment_mark(rest[0]) && !is_spreadsheet_error(rest))) break;
    const std::size_t closing = rest[0] == '"' || rest[0] == '\'' ? rest.find(rest[0], 1) : std::string_view::npos;
    const auto ends_field = [](char c) { return is_blank(c) || is_punctuation(c) || c == '#'; };
    const std::size_t from = closing == std::string_view::npos ? 0 : closing;
    const std::size_t length =
        std::find_if(rest.begin() + (rest[0] == '#' ? 1 : from), rest.end(), ends_field) - rest.begin();
    field.text = from != 0 && length == closing + 1 ? trim(rest.substr(1, closing - 1)) : rest.substr(0, length);
    rest = trim(rest.substr(length));
    if (rest.empty() || (rest[0] == '#' && !is_spreadsheet_error(rest))) break;
    field.separator = is_punctuation(rest[0]) ? rest[0] : ' ';
    if (field.separator != ' ') rest.remove_prefix(1);
  }
  return fields;
}

/// Blanks run together in `split`. But in a row that has the usual `tabs`, each ends a cell, which may be empty.
bool lacks_end(std::string_view line, const std::array<Field, 3>& fields, std::size_t tabs) {
  if (is_missing(fields[0].text) || is_missing(fields[1].text)) return true;
  if (tabs == 0 || static_cast<std::size_t>(std::count(line.begin(), line.end(), '\t')) != tabs) return false;
  const std::size_t first = line.find('\t');
  return first == 0 || line[first + 1] == '\t';
}

graph::Edge parse_edge(const Text& text, std::string_view line, const std::array<Field, 3>& fields) {
  const auto& [from, to, next] = fields;
  const graph::Edge edge{read_id(text, line, from.text), read_id(text, line, to.text)};
  const auto is_group = [](const Field& field) { return field.text.size() == 3 && parse_unsigned(field.text); };
  if (to.separator != 0 && to.separator != from.separator && !next.text.empty() && is_digit(next.text[0]) &&
      (is_group(to) || is_group(next))) {
    text.fail(line.data(),
              excerpt(line) + " mixes separators, so an id may have a thousands separator; save the ids without one");
  }
  return edge;
}

const char* quick_edge(const char* at, graph::Edge& edge) {
  if (!quick_number(at, edge.from)) return nullptr;
  const char separator = *at++;
  if ((separator != '\t' && separator != ' ' && !is_punctuation(separator)) || !quick_number(at, edge.to))
    return nullptr;
  if (*at == separator) {
    at = quick_find_end(at);
    if (at == nullptr) return nullptr;
  }
  return quick_line_end(at);
}

}  // namespace

const char* skip_heading(const Text& text) {
  std::vector<std::string_view> skipped;
  const char* at = text.begin();
  while (at != text.end() && skipped.size() <= Head::most_titles) {
    const std::string_view line = take_row(text, at);
    if (line.empty()) break;
    const auto [from, to, next] = split(line);
    // One number beside a word or an empty cell is a bad edge, unless more words, or a form like "Table 1", make it a
    // title.
    const bool has_cells = is_punctuation(from.separator) || line.find('\t') != std::string_view::npos;
    const bool is_title = (!next.text.empty() && !looks_like_number(next.text)) ||
                          (!has_cells && !looks_like_number(from.text)) || (to.text.empty() && line[0] != '\t');
    const int numbers = (looks_like_number(from.text) ? 1 : 0) + (looks_like_number(to.text) ? 1 : 0);
    if (numbers == 2 || (numbers == 1 && !is_title)) {
      for (const std::string_view row : skipped) text.note_skipped(row);
      return line.data();
    }
    skipped.push_back(line);
  }
  if (skipped.empty())
    text.fail(nullptr, text.size() == 0 ? "the file is empty" : "the file has no edges, only comments and empty rows");
  // No edge followed, so these were no headings. The second is likelier than the first to be meant as one.
  const std::string_view meant = skipped[std::min<std::size_t>(1, skipped.size() - 1)];
  parse_edge(text, meant, split(meant));
  text.fail(skipped[0].data(), "the file has no edges");
}

io::GraphFile parse_edge_lines(const Executor& executor, const Text& text, const char* start, std::size_t tabs) {
  std::atomic<std::size_t> missing{0};
  const auto quick = [](const char* at, graph::Edge& edge) { return quick_edge(at, edge); };
  const auto parse = [&](std::string_view line, graph::Edge& edge) {
    if (is_empty_row(line)) return false;
    const auto fields = split(line);
    if (lacks_end(line, fields, tabs)) {
      if (!text.options().skip_missing) refuse_missing_end(text, line);
      ++missing;
      return false;
    }
    edge = parse_edge(text, line, fields);
    return true;
  };
  io::GraphFile file{{parse_lines<graph::Edge>(executor, text, start, quick, parse)}};
  file.missing = missing;
  return file;
}

}  // namespace mspgemm::impl
