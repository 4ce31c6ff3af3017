#include <array>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>

namespace mspgemm::impl {
namespace {

bool is_comment_mark(char c) { return c == '#' || c == '%'; }
bool is_punctuation(char c) { return c == ',' || c == ';'; }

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
    if (rest.empty() || is_comment_mark(rest[0])) break;
    const std::size_t closing = rest[0] == '"' || rest[0] == '\'' ? rest.find(rest[0], 1) : std::string_view::npos;
    const auto ends_field = [](char c) { return is_blank(c) || is_punctuation(c) || c == '#'; };
    const std::size_t from = closing == std::string_view::npos ? 0 : closing;
    const std::size_t length = std::find_if(rest.begin() + from, rest.end(), ends_field) - rest.begin();
    field.text = from != 0 && length == closing + 1 ? trim(rest.substr(1, closing - 1)) : rest.substr(0, length);
    rest = trim(rest.substr(length));
    if (rest.empty() || rest[0] == '#') break;
    field.separator = is_punctuation(rest[0]) ? rest[0] : ' ';
    if (field.separator != ' ') rest.remove_prefix(1);
  }
  return fields;
}

/// An id, also as a program that holds it as a float writes it: 12.0, or 1.200000e+01. Forms that may have lost digits,
/// such as 1.2E+11, or may have a thousands separator, such as 12.000, are not taken.
std::optional<graph::VertexId> parse_id(std::string_view text) {
  const std::size_t point = text.find('.');
  if (point == std::string_view::npos) return parse_unsigned(text);
  const std::size_t e = std::min(text.find_first_of("eE"), text.size());
  const auto shift = e == text.size() ? std::optional<std::uint64_t>(0) : parse_unsigned(text.substr(e + 1));
  if (e < point || !shift) return std::nullopt;
  const std::string_view fraction = text.substr(point + 1, e - point - 1);
  const bool is_whole = *shift <= fraction.size() && fraction.find_first_not_of('0', *shift) == std::string_view::npos;
  if (!is_whole || (e == text.size() && fraction.size() == 3)) return std::nullopt;
  return parse_unsigned(std::string(text.substr(0, point)).append(fraction.substr(0, *shift)));
}

bool looks_like_number(std::string_view text) {
  return std::any_of(text.begin(), text.end(), is_digit) &&
         text.find_first_not_of("0123456789+-.,'eE ") == std::string_view::npos && text[0] != 'e' && text[0] != 'E';
}

/// A blank row, one of only separators, or a comment, which a spreadsheet may have put in quotes.
bool is_empty_row(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t\f\v,;\"");
  return first == std::string_view::npos || is_comment_mark(line[first]);
}

graph::VertexId read_id(const Text& text, std::string_view line, std::string_view field) {
  if (const auto id = parse_id(field)) return *id;
  if (field.empty()) text.fail(line.data(), "an edge needs two vertex ids, but the line is " + quoted(line));
  text.fail(line.data(), quoted(field) + " is not a vertex id: " +
                             (looks_like_number(field)
                                  ? "ids are whole numbers from 0 to 2^64 - 1, written out in full without separators"
                                  : "ids must be numbers, so number the names first"));
}

bool parse_edge(const Text& text, std::string_view line, graph::Edge& edge) {
  if (is_empty_row(line)) return false;
  const auto [from, to, next] = split(line);
  edge = {read_id(text, line, from.text), read_id(text, line, to.text)};
  const auto is_group = [](const Field& field) { return field.text.size() == 3 && parse_unsigned(field.text); };
  if (to.separator != 0 && to.separator != from.separator && !next.text.empty() && is_digit(next.text[0]) &&
      (is_group(to) || is_group(next))) {
    text.fail(line.data(),
              quoted(line) + " mixes separators, so an id may have a thousands separator; save the ids without one");
  }
  return true;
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

/// Refuses the files that look like an edge list but would be read as another graph.
void refuse_lookalikes(const Text& text, std::string_view line) {
  std::string_view rest = line;
  const std::string first = lower_case(take_word(rest));
  const std::string second = lower_case(take_word(rest));
  const auto refuse = [&](const char* cause) { text.fail(line.data(), cause); };
  if (first == "%" && second == "bip") {
    refuse("this is a bipartite KONECT file, whose two columns number different vertices; give them separate ids");
  }
  if (first == "#" && second == "gmt") refuse("this is a NetworkX adjacency list; save the graph with write_edgelist");
  if (first == "*vertices") refuse("this is a Pajek file; save the graph as an edge list");
  if (is_empty_row(line)) return;
  const auto fields = split(line);
  const bool has_blank_corner = fields[0].text.empty() || (line[0] == '\t' && !looks_like_number(fields[0].text));
  if (has_blank_corner && !fields[1].text.empty()) {
    refuse(
        "the first column has no heading, so it seems to hold row numbers; save the table without them (index=False)");
  }
}

}  // namespace

const char* skip_heading(const Text& text) {
  constexpr std::size_t most_skipped = 20;
  std::vector<std::string_view> skipped;
  const char* at = text.begin();
  while (at != text.end() && skipped.size() <= most_skipped) {
    const std::string_view line = take_line(text, at);
    if (line.empty()) continue;
    refuse_lookalikes(text, line);
    if (is_empty_row(line)) continue;
    const auto [from, to, next] = split(line);
    // One number beside a word or an empty cell is a bad edge, unless more words, or a form like "Table 1", make it a
    // title.
    const bool has_cells = is_punctuation(from.separator) || line.find('\t') != std::string_view::npos;
    const bool is_title = (!next.text.empty() && !looks_like_number(next.text)) ||
                          (!has_cells && !looks_like_number(from.text)) || (to.text.empty() && line[0] != '\t');
    const int numbers = (looks_like_number(from.text) ? 1 : 0) + (looks_like_number(to.text) ? 1 : 0);
    if (numbers == 2 || (numbers == 1 && !is_title)) {
      for (const std::string_view row : skipped) text.note(row.data(), "skipped the heading " + quoted(row));
      return line.data();
    }
    skipped.push_back(line);
  }
  if (skipped.empty())
    text.fail(nullptr, text.size() == 0 ? "the file is empty" : "the file has no edges, only comments and empty rows");
  // No edge followed, so these were no headings. The second is likelier than the first to be meant as one.
  graph::Edge edge{};
  parse_edge(text, skipped[std::min<std::size_t>(1, skipped.size() - 1)], edge);
  text.fail(skipped[0].data(), "the file has no edges");
}

graph::EdgeList parse_edge_lines(const Executor& executor, const Text& text, const char* start) {
  const auto quick = [](const char* at, graph::Edge& edge) { return quick_edge(at, edge); };
  const auto parse = [&](std::string_view line, graph::Edge& edge) { return parse_edge(text, line, edge); };
  return {parse_lines<graph::Edge>(executor, text, start, quick, parse)};
}

graph::EdgeList parse_edge_list(const Executor& executor, const Text& text) {
  return parse_edge_lines(executor, text, skip_heading(text));
}

}  // namespace mspgemm::impl
