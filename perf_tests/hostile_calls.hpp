#pragma once

// The library's calls on a hostile shape. The benchmark times them, and a test counts their steps.

#include <algorithm>
#include <functional>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/masked_block_product.hpp>
#include <mspgemm/masked_spgemm.hpp>

#include "hostile_shapes.hpp"

namespace mspgemm::hostile {

using Matrix = graph::Matrix<double>;

struct Call {
  std::string name;
  std::function<void()> run;
};

/// With values of 1.
inline Matrix matrix_of(Places places, std::uint64_t order, bool is_transposed = false) {
  for (auto& [i, j] : places) std::tie(i, j) = is_transposed ? std::pair(j, i) : std::pair(i, j);
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  const Matrix::row_map_type::non_const_type row_map("row_map", order + 1);
  const Matrix::index_type entries("entries", places.size());
  const Matrix::values_type values("values", places.size());
  for (std::size_t p = 0; p < places.size(); ++p) {
    ++row_map(places[p].first + 1);
    entries(p) = static_cast<graph::Vertex>(places[p].second);
    values(p) = 1;
  }
  for (std::size_t i = 0; i < order; ++i) row_map(i + 1) += row_map(i);
  return {"matrix", static_cast<graph::Vertex>(order), values, Matrix::staticcrsgraph_type(entries, row_map)};
}

inline graph::Graph graph_of(const Places& edges) {
  const graph::EdgeList list{graph::Vector<graph::Edge>("edges", edges.size())};
  for (std::size_t e = 0; e < edges.size(); ++e) list.edges(e) = {edges[e].first, edges[e].second};
  return graph::make_graph(graph::Space(), list);
}

struct Operands {
  Matrix M, A, B, At, Bt;
};

inline Operands operands_of(const Product& product) {
  const auto& [name, order, m, a, b] = product;
  return {matrix_of(m, order), matrix_of(a, order), matrix_of(b, order), matrix_of(a, order, true),
          matrix_of(b, order, true)};
}

/// Every form of the product under a plain mask. Under a complemented one, a hub makes the result itself quadratic.
inline std::vector<Call> product_calls(const Operands& in, const Options& options = {}) {
  const Matrix C("C", in.M.numCols(), Matrix::values_type("values", in.M.nnz()), in.M.graph);
  const graph::Space space;
  std::vector<Call> calls;
  const auto add_for = [&](const std::string& form, const auto& B) {
    const Matrix M = in.M;
    const Matrix A = in.A;
    const PlusTimes<double> times;
    const PlusPair<std::int64_t> pairs;
    const auto add = [&](const char* name, const std::function<void()>& run) { calls.push_back({name + form, run}); };
    add("product", [=] { masked_spgemm(M, A, B, options); });
    add("plus-pair", [=] { masked_spgemm(M, A, B, pairs, options); });
    add("or-and", [=] { masked_spgemm(M, A, B, OrAnd<>{}, options); });
    add("count", [=] { masked_spgemm_reduce(M, A, B, pairs, options); });
    add("row sums", [=] { masked_spgemm_reduce_rows(M, A, B, times, options); });
    add("column sums", [=] { masked_spgemm_reduce_columns(M, A, B, times, options); });
    add("into", [=] { masked_spgemm_into(1, A, B, 0, C, options); });
    add("into twice on a handle", [=] {
      Handle handle(options);
      for (int call = 0; call < 2; ++call) masked_spgemm_into(handle, 1, A, B, 0, C);
    });
    add("symbolic and numeric", [=] {
      Handle handle(options);
      Matrix result;
      masked_spgemm_symbolic(space, handle, M, A, B, result);
      masked_spgemm_numeric(space, handle, M, A, B, result);
    });
  };
  add_for("", in.B);
  add_for(" (B transposed)", transposed(in.Bt));
  calls.push_back({"product (A transposed)", [=] { masked_spgemm(in.M, transposed(in.At), in.B, options); }});
  const DenseBlock<8> X(in.A.numCols());
  const BlockPattern all("mask", in.A.numRows());
  Kokkos::deep_copy(X.pattern, 0xffU);
  Kokkos::deep_copy(all, 0xffU);
  calls.push_back({"block product", [=] { masked_block_product(space, all, in.A, X, options); }});
  return calls;
}

inline constexpr std::size_t betweenness_sources = 64;

inline std::vector<Call> graph_calls(const Graph& shape) {
  const graph::Graph graph = graph_of(shape.edges);
  const graph::Space space;
  const auto sources = graph::sample_sources(graph, betweenness_sources, 1);
  return {{"triangles", [=] { graph::count_triangles(space, graph); }},
          {"triangles of each vertex", [=] { graph::triangles_per_vertex(space, graph); }},
          {"k-truss", [=] { graph::ktruss(space, graph, shape.k); }},
          {"largest truss", [=] { graph::max_truss(space, graph); }},
          {"truss numbers", [=] { graph::truss_numbers(space, graph); }},
          {"betweenness", [=] { graph::betweenness(space, graph, sources); }}};
}

}  // namespace mspgemm::hostile
