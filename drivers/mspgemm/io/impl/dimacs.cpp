// The graphs of the DIMACS challenges: "p PROBLEM n m", and then "a u v ..." for an arc or "e u v ..." for an edge,
// with vertices from 1 on. The PACE challenges leave out the letter.

#include <mspgemm/io/impl/edge_weights.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>

namespace mspgemm::impl {
namespace {

/// The line's first word in lower case, if that is one letter.
char take_letter(std::string_view& line) {
  std::string_view rest = line;
  const std::string_view word = take_field(rest);
  if (word.size() != 1 || is_digit(word[0])) return 0;
  line = rest;
  return lower_case(word)[0];
}

/// The row of the problem line, below comments and a few titles.
std::optional<std::size_t> find_problem(const Head& head) {
  for (std::size_t r = 0, titles = 0; r < head.rows.size() && titles <= Head::most_titles; ++r) {
    std::string_view rest = head.rows[r];
    const char letter = take_letter(rest);
    titles += letter == 'c' ? 0 : 1;
    if (letter != 'p') continue;
    const std::string problem = lower_case(take_field(rest));
    const bool is_known = is_one_of(problem, "sp edge edges col clq max min asn mat tw td cep ds vc aux cnf wcnf sat");
    if (is_known && (problem == "aux" || parse_unsigned(take_field(rest)))) return r;
    if (!parse_real(problem) && whole_numbers_in(rest).size() == 2) return r;
  }
  return std::nullopt;
}

struct DimacsHeader {
  std::string_view line;
  std::uint64_t vertices;
  std::uint64_t edges;
  bool is_directed;
};

DimacsHeader parse_problem(const Text& text, std::string_view line) {
  std::string_view rest = line;
  take_letter(rest);
  const std::string problem = lower_case(take_field(rest));
  if (is_one_of(problem, "cnf wcnf sat"))
    text.fail(line.data(), "this is a DIMACS formula, not a graph; list the edges that you mean");
  if (problem == "aux")
    text.fail(line.data(), "this is a DIMACS file of coordinates or queries; the graph is in the .gr file");
  const Numbers sizes = whole_numbers_in(rest);
  if (sizes.size() != 2)
    text.fail(line.data(), "a DIMACS problem line is 'p PROBLEM vertices edges', but this is " + excerpt(line));
  // Nothing but this line shows a vertex without edges, and each takes memory.
  const std::size_t given = text.options().max_dimension;
  const std::size_t limit = given != 0 ? given : std::max(std::size_t{1} << 20U, text.size());
  if (sizes[0] > limit) {
    text.fail(line.data(), "the DIMACS problem line claims " + std::to_string(sizes[0]) +
                               " vertices, over the limit of " + std::to_string(limit) +
                               " for a file of this size; --max-dimension raises it");
  }
  return {line, sizes[0], sizes[1], is_one_of(problem, "sp max min asn")};
}

/// The weight is the last field, which in a flow problem is the capacity or the cost.
bool parse_dimacs_line(const Text& text, const DimacsHeader& header, std::string_view line, graph::Edge& edge,
                       double* weight = nullptr) {
  std::string_view rest = line;
  const char letter = take_letter(rest);
  // The others describe vertices, or the geometry that the graph came from.
  if (is_empty_row(line) || std::string_view("cnvdx").find(letter) != std::string_view::npos) return false;
  if (letter != 0 && letter != 'a' && letter != 'e')
    text.fail(line.data(), "a line of a DIMACS graph starts with a, e, n or c, but this is " + excerpt(line));
  for (graph::VertexId* end : {&edge.from, &edge.to}) {
    const std::string_view field = take_field(rest);
    *end = parse_unsigned(field).value_or(0);
    if (*end - 1 < header.vertices) continue;
    text.fail(line.data(), "the vertex is " + (field.empty() ? "missing" : excerpt(field)) +
                               ", but under this DIMACS problem line must be a whole number from 1 to " +
                               std::to_string(header.vertices));
  }
  if (weight == nullptr) return true;
  std::string_view last;
  for (std::string_view field = take_word(rest); !field.empty(); field = take_word(rest)) last = field;
  *weight = read_weight(text, line, last, edge.from == edge.to);
  return true;
}

}  // namespace

bool is_dimacs(const Head& head) {
  // Long comments may fill the head.
  const auto is_comment = [](std::string_view row) { return take_letter(row) == 'c'; };
  return find_problem(head) || (!head.is_whole && std::all_of(head.rows.begin(), head.rows.end(), is_comment) &&
                                head.rows[0].find_first_of(",;\t") == std::string_view::npos);
}

io::GraphFile parse_dimacs(const Executor& executor, const Text& text, const Head& head) {
  const std::size_t titles = find_problem(head).value_or(0);
  const char* at = head.rows.at(titles).data();
  std::string_view line = take_row(text, at);
  std::string_view rest = line;
  char letter = take_letter(rest);
  for (; letter == 'c'; letter = take_letter(rest)) line = rest = take_row(text, at);
  if (letter != 'p')
    text.fail(line.data(), "a DIMACS file needs a problem line, such as 'p edge 8 11', above its edges");
  const DimacsHeader header = parse_problem(text, line);
  for (std::size_t r = 0; r < titles; ++r) {
    rest = head.rows[r];
    letter = take_letter(rest);
    if (letter == 'a' || letter == 'e') text.fail(head.rows[r].data(), "this edge is above the DIMACS problem line");
    if (letter != 'c') text.note_skipped(head.rows[r]);
  }

  if (text.reads_weights()) {
    const auto weighted = [&](std::string_view row, WeightedEdge& edge) {
      return parse_dimacs_line(text, header, row, edge, &edge.weight);
    };
    const auto never = [](const char* /*next*/, WeightedEdge& /*edge*/) -> const char* { return nullptr; };
    return {split_weights(parse_lines<WeightedEdge>(executor, text, at, never, weighted))};
  }
  const auto quick = [&](const char* next, graph::Edge& edge) -> const char* {
    if ((next[0] != 'a' && next[0] != 'e') || next[1] != ' ') return nullptr;
    next += 2;
    if (!quick_number(next, edge.from) || *next++ != ' ' || !quick_number(next, edge.to)) return nullptr;
    if (*next == ' ') next = quick_find_end(next);
    const bool are_vertices = edge.from - 1 < header.vertices && edge.to - 1 < header.vertices;
    return next != nullptr && are_vertices ? quick_line_end(next) : nullptr;
  };
  const auto any = [&](std::string_view row, graph::Edge& edge) { return parse_dimacs_line(text, header, row, edge); };
  const auto edges = parse_lines<graph::Edge>(executor, text, at, quick, any);
  const std::size_t count = edges.extent(0);
  if (count != header.edges) {
    const std::string counts = "the DIMACS problem line promises " + std::to_string(header.edges) +
                               " edges, but the file has " + std::to_string(count);
    // Published colouring instances differ on whether an edge counts once or twice.
    if (header.is_directed || (2 * count != header.edges && count != 2 * header.edges)) text.fail(line.data(), counts);
    text.warn(line.data(), counts + "; one of the two seems to count both directions");
  }
  const auto has_weight = [](std::string_view row) {
    const char kind = take_letter(row);
    const Numbers numbers = whole_numbers_in(row);
    return (kind == 'a' || kind == 'e') && numbers.size() > 2 && numbers.back() != 1;
  };
  return {{edges, header.vertices, 1, !header.is_directed},
          io::Format::Dimacs,
          std::any_of(head.rows.begin(), head.rows.end(), has_weight)};
}

}  // namespace mspgemm::impl
