#include <array>
#include <charconv>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/write.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <mspgemm/sparse/pairs.hpp>
#include <numeric>

namespace mspgemm::io {
namespace {

struct VertexOf {
  const graph::Graph& graph;
  std::size_t v;
};

class LineWriter {
 public:
  LineWriter(OutputFile& file, std::string heading, char separator)
      : file_(file), text_(std::move(heading) + '\n'), separator_(separator) {}

  template <class... Numbers>
  void line(const Numbers&... numbers) {
    (add(numbers), ...);
    text_.back() = '\n';
    if (text_.size() < buffered_bytes) return;
    file_.write(text_);
    text_.clear();
  }

  void commit() {
    file_.write(text_);
    file_.commit();
  }

 private:
  static constexpr std::size_t buffered_bytes = std::size_t{1} << 18U;

  template <class Number>
  void add(Number number) {
    std::array<char, 32> digits{};
    text_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr)
        .push_back(separator_);
  }
  void add(const VertexOf& vertex) {
    const graph::VertexId id = vertex.graph.ids(vertex.v);
    if (vertex.graph.names.empty()) return add(id);
    text_.append(impl::cell_of_name(vertex.graph.names[id])).push_back(separator_);
  }
  void add(const Kokkos::complex<double>& number) {
    add(number.real());
    add(number.imag());
  }

  OutputFile& file_;
  std::string text_;
  char separator_;
};

template <class Visit>
void for_each_entry(const impl::Pattern<impl::Index32Offset64>& pattern, const Visit& visit) {
  for (std::size_t i = 0; i < pattern.rows; ++i) {
    for (std::size_t p = pattern.row_map[i]; p < pattern.row_map[i + 1]; ++p)
      visit(i, static_cast<std::size_t>(pattern.entries[p]), p);
  }
}

template <class Value>
void write_table(OutputFile& file, const graph::Graph& graph, const char* heading, const std::vector<Value>& values) {
  if (values.size() != graph.vertices()) {
    throw std::invalid_argument("there are " + std::to_string(values.size()) + " values for " +
                                std::to_string(graph.vertices()) + " vertices");
  }
  LineWriter writer(file, std::string("# vertex\t") + heading, '\t');
  for (std::size_t v = 0; v < values.size(); ++v) writer.line(VertexOf{graph, v}, values[v]);
  writer.commit();
}

template <class Value>
void write_edge_table(OutputFile& file, const graph::Graph& graph, const char* heading,
                      const graph::Matrix<Value>& values) {
  if (values.nnz() != graph.adjacency.nnz()) {
    throw std::invalid_argument("there are " + std::to_string(values.nnz()) + " values for the adjacency's " +
                                std::to_string(graph.adjacency.nnz()) + " entries");
  }
  LineWriter writer(file, std::string("# u\tv\t") + heading, '\t');
  for_each_entry(impl::pattern_of(graph.adjacency), [&](std::size_t u, std::size_t v, std::size_t p) {
    if (u < v || graph.direction == graph::Direction::Directed)
      writer.line(VertexOf{graph, u}, VertexOf{graph, v}, values.values(p));
  });
  writer.commit();
}

}  // namespace

void write_matrix(OutputFile& file, const AnyMatrix& matrix) {
  constexpr std::array<const char*, 3> fields = {"integer", "real", "complex"};
  LineWriter writer(file, std::string("%%MatrixMarket matrix coordinate ") + fields.at(matrix.index()) + " general",
                    ' ');
  const auto write = [&](const auto& typed) {
    const auto pattern = impl::pattern_of(typed);
    writer.line(pattern.rows, pattern.columns, pattern.size);
    for_each_entry(pattern,
                   [&](std::size_t i, std::size_t j, std::size_t p) { writer.line(i + 1, j + 1, typed.values(p)); });
  };
  std::visit(write, matrix);
  writer.commit();
}

void write_edges(OutputFile& file, const graph::Graph& graph) {
  LineWriter writer(file, "# u\tv", '\t');
  for_each_entry(impl::pattern_of(graph.adjacency), [&](std::size_t u, std::size_t v, std::size_t /*p*/) {
    if (u < v || graph.direction == graph::Direction::Directed) writer.line(VertexOf{graph, u}, VertexOf{graph, v});
  });
  writer.commit();
}

void write_edge_values(OutputFile& file, const graph::Graph& graph, const char* heading,
                       const graph::Matrix<graph::Vertex>& values) {
  write_edge_table(file, graph, heading, values);
}

void write_edge_scores(OutputFile& file, const graph::Graph& graph, const graph::Matrix<double>& scores) {
  write_edge_table(file, graph, "score", scores);
}

void write_links(OutputFile& file, const graph::Graph& graph, const graph::Matrix<double>& scores) {
  const auto pattern = impl::pattern_of(scores);
  if (pattern.rows != graph.vertices() || pattern.columns != graph.vertices()) {
    throw std::invalid_argument("there are " + std::to_string(pattern.rows) + " by " + std::to_string(pattern.columns) +
                                " scores for " + std::to_string(graph.vertices()) + " vertices");
  }
  LineWriter writer(file, "# u\tv\tscore", '\t');
  std::vector<std::size_t> places;
  for (std::size_t u = 0; u < pattern.rows; ++u) {
    places.resize(pattern.row(u).size());
    std::iota(places.begin(), places.end(), pattern.row_map[u]);
    std::stable_sort(places.begin(), places.end(),
                     [&](std::size_t p, std::size_t q) { return scores.values(p) > scores.values(q); });
    for (const std::size_t p : places)
      writer.line(VertexOf{graph, u}, VertexOf{graph, static_cast<std::size_t>(pattern.entries[p])}, scores.values(p));
  }
  writer.commit();
}

void write_links(OutputFile& file, const graph::Graph& graph, const VertexPairs& pairs,
                 const std::vector<double>& scores) {
  const auto vertices = static_cast<std::int64_t>(graph.vertices());
  impl::check_pairs({{pairs.u.data(), pairs.u.size()}, {pairs.v.data(), pairs.v.size()}}, {vertices, vertices},
                    "the graph's adjacency");
  if (scores.size() != pairs.u.size()) {
    throw std::invalid_argument("there are " + std::to_string(scores.size()) + " scores for " +
                                std::to_string(pairs.u.size()) + " pairs");
  }
  LineWriter writer(file, "# u\tv\tscore", '\t');
  const auto vertex = [&](graph::Vertex v) { return VertexOf{graph, static_cast<std::size_t>(v)}; };
  for (std::size_t n = 0; n < scores.size(); ++n) writer.line(vertex(pairs.u[n]), vertex(pairs.v[n]), scores[n]);
  writer.commit();
}

void write_pattern(OutputFile& file, const graph::Graph& graph) {
  const bool directed = graph.direction == graph::Direction::Directed;
  LineWriter writer(
      file, std::string("%%MatrixMarket matrix coordinate pattern ") + (directed ? "general" : "symmetric"), ' ');
  writer.line(graph.vertices(), graph.vertices(), graph.edges());
  for_each_entry(impl::pattern_of(graph.adjacency), [&](std::size_t u, std::size_t v, std::size_t /*p*/) {
    if (u > v || directed) writer.line(u + 1, v + 1);
  });
  writer.commit();
}

void write_vertex_values(OutputFile& file, const graph::Graph& graph, const char* heading,
                         const std::vector<std::int64_t>& values) {
  write_table(file, graph, heading, values);
}

void write_vertex_values(OutputFile& file, const graph::Graph& graph, const char* heading,
                         const std::vector<double>& values) {
  write_table(file, graph, heading, values);
}

}  // namespace mspgemm::io
