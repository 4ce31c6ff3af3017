#include <algorithm>
#include <array>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/foreign.hpp>

namespace mspgemm::impl {
namespace {

constexpr const char* export_edges = "export it as an edge list or a Matrix Market file";
constexpr const char* unpack_first = "unpack it first";

std::string refusal(const std::string& format, const std::string& advice) {
  return "this is " + format + ", which mspgemm does not read; " + advice;
}

std::string through_networkx(const std::string& format, const std::string& reader) {
  return refusal(format, "convert it with NetworkX's " + reader + " and write_edgelist");
}

/// The third line has the type and sizes, and the fourth has Fortran formats.
bool is_boeing(const Head& head) {
  for (std::size_t r = 1; r + 1 < std::min<std::size_t>(head.rows.size(), 4); ++r) {
    std::string_view rest = head.rows[r];
    const std::string type = lower_case(take_word(rest));
    const auto has = [&](std::size_t at, std::string_view letters) { return letters.find(type[at]) != type.npos; };
    if (type.size() == 3 && has(0, "rcipq") && has(1, "suhzr") && has(2, "ae") && parse_unsigned(take_word(rest)) &&
        starts_with(trim(head.rows[r + 1]), "("))
      return true;
  }
  return false;
}

/// The start of the rows in lower case, with one blank between words.
std::string opening_of(const Head& head) {
  constexpr std::size_t most_bytes = 2000;
  std::string opening;
  for (std::size_t r = 0; r < head.rows.size() && opening.size() < most_bytes; ++r) {
    for (std::string_view rest = head.rows[r].substr(0, most_bytes); !trim(rest).empty();)
      opening += lower_case(take_word(rest)) + " ";
  }
  return opening;
}

bool is_dot(std::string_view opening) {
  for (const char* start : {"strict ", "di"}) opening.remove_prefix(starts_with(opening, start) ? strlen(start) : 0);
  constexpr std::size_t longest_title = 80;
  return (starts_with(opening, "graph ") || starts_with(opening, "graph{")) && opening.find('{') < longest_title;
}

}  // namespace

std::optional<std::string> foreign_binary(std::string_view bytes) {
  using namespace std::string_view_literals;
  struct Binary {
    std::string_view magic;
    const char* format;
    const char* advice;
  };
  constexpr std::array<Binary, 13> binaries = {
      {{"\xd0\xcf\x11\xe0"sv, "an Excel workbook", "save the sheet as CSV"},
       {"7z\xbc\xaf"sv, "a 7z archive", unpack_first},
       {"Rar!\x1a"sv, "a RAR archive", unpack_first},
       {"\x04\x22\x4d\x18"sv, "LZ4 data", unpack_first},
       {"\x1f\x9d"sv, "data from compress", unpack_first},
       {"\x93NUMPY"sv, "a NumPy array", "save it with numpy.savetxt"},
       {"MATLAB 5.0 MAT"sv, "a MATLAB file", "convert it with SciPy's loadmat and mmwrite"},
       {"MATLAB 7.3 MAT"sv, "a MATLAB file", export_edges},
       {"\x89HDF"sv, "an HDF5 file", export_edges},
       {"PAR1\x15"sv, "a Parquet file", "convert it with pandas's read_parquet and to_csv"},
       {"SQLite format 3"sv, "an SQLite database", "export the table as CSV"},
       {"RDX3\nX"sv, "R data", "save the edges with write.csv"},
       {"%PDF-"sv, "a PDF document", "look for the data that it describes"}}};
  for (const Binary& binary : binaries) {
    if (starts_with(bytes, binary.magic)) return refusal(binary.format, binary.advice);
  }
  constexpr std::size_t examined = std::size_t{1} << 18U;
  if (bytes.substr(0, examined).find('\0') == std::string_view::npos) return std::nullopt;
  return refusal("binary data, with NUL bytes", export_edges);
}

std::optional<std::string> foreign_text(const Head& head) {
  for (const std::string_view comment : head.comments) {
    std::string_view rest = comment;
    if (take_word(rest) == "%" && lower_case(take_word(rest)) == "bip") {
      return "this is a bipartite KONECT file, whose two columns number different vertices; give them separate ids, or "
             "read it as it is with --format edges";
    }
  }
  const std::string opening = opening_of(head);
  const auto has = [&](const char* part) { return opening.find(part) != std::string::npos; };
  const auto opens = [&](const char* part) { return starts_with(opening, part); };
  // A title that only names a format stands above numbers.
  const bool has_edges = 2 * head.numbers.size() > head.rows.size() && head.numbers.back().size() >= 2;
  if (opens("*vertices") || opens("*network") || (opens("/*") && has("*vertices")))
    return through_networkx("a Pajek file", "read_pajek");
  if (opens("dl n") || opens("dl, n") || opens("dl format")) return refusal("a UCINET DL file", export_edges);
  if (opens("nodedef>")) return refusal("a GDF file", "export its edges from Gephi as CSV");
  if (opens("leda.graph")) return through_networkx("a LEDA file", "read_leda");
  if (is_boeing(head))
    return refusal("a Rutherford-Boeing or Harwell-Boeing file", "take the matrix in Matrix Market form instead");
  if (opens("adjacencygraph") || opens("weightedadjacencygraph")) return refusal("a Ligra graph", export_edges);
  if (has_edges) return std::nullopt;
  if (opens("<")) {
    if (has("<graphml")) return through_networkx("GraphML", "read_graphml");
    if (has("<gexf")) return through_networkx("GEXF", "read_gexf");
    if (has("<html") || has("<!doctype html")) return refusal("a web page", "download the graph's file itself");
    if (opens("<?xml") || has("</") || has("/>")) return refusal("XML", export_edges);
  }
  if ((has("graph [") || has("graph[")) && (opens("graph") || opens("creator") || has("node [")) && !is_dot(opening))
    return through_networkx("GML", "read_gml");
  if (is_dot(opening) || ((opens("//") || opens("/*")) && has("graph") && has("{")))
    return through_networkx("a Graphviz DOT file", "read_dot");
  if (opens("{") || opens("[[") || opens("[{") || opens("[ ")) return refusal("JSON", export_edges);
  if (opens(">>graph6<<") || opens(">>sparse6<<")) return through_networkx("graph6 or sparse6", "read_graph6");
  if (opens("(tlp ")) return refusal("a Tulip file", export_edges);
  if (opens("version https://git-lfs")) return refusal("a Git LFS pointer", "fetch the file with git lfs pull");
  return std::nullopt;
}

}  // namespace mspgemm::impl
