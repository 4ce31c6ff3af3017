#pragma once

#include <mspgemm/execution/kokkos_calls.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/workspace.hpp>

namespace mspgemm::impl {

using graph::Vertex;
using Adjacency = graph::Matrix<std::int8_t>;
using GraphPattern = Pattern<Mixed>;

template <class Value>
GraphPattern pattern_of(const graph::Matrix<Value>& matrix) {
  static constexpr std::uint64_t no_rows = 0;
  const auto& row_map = matrix.graph.row_map;
  return {static_cast<std::size_t>(matrix.numRows()), static_cast<std::size_t>(matrix.numCols()), matrix.nnz(),
          row_map.extent(0) != 0 ? reinterpret_cast<const std::uint64_t*>(row_map.data()) : &no_rows,
          matrix.graph.entries.data()};
}

/// Gives a pattern values of 1, as every matrix that users see has.
Adjacency with_ones(const Executor& executor, MatrixParts<Adjacency> parts);

/// Throws std::invalid_argument for a directed graph.
void require_undirected(const graph::Graph& graph, const char* application);

/// The products of one application: they trust their operands, share a workspace, and add up to one report.
class ProductSeries {
 public:
  ProductSeries(const graph::Space& space, const graph::Options& options);

  /// For the steps between the products, on the threads that those may use.
  const Executor& executor() const { return executor_; }

  /// The options for the next product.
  const Options& next(MaskMode mask = MaskMode::Keep);
  /// Hands over the report.
  void finish();

 private:
  Executor executor_;
  Options options_;
  Workspace workspace_;
  Report* wanted_;
  Report last_;
  Report total_;
};

}  // namespace mspgemm::impl
