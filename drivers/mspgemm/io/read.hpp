#pragma once

// Readers for graph files and Matrix Market files. The format, the compression and the encoding are told from the
// content. The path "-" is standard input.

#include <cstdint>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/io/read_options.hpp>
#include <string>
#include <variant>
#include <vector>

namespace mspgemm::io {

struct GraphFile {
  graph::EdgeList list;
  /// The format that it was read in.
  Format format = Format::Edges;
  /// Whether the file seems to give its edges weights. `list` has them only if the options ask for that.
  bool has_weights = false;
  /// The rows that `ReadOptions::skip_missing` dropped.
  std::size_t missing = 0;
};

/// Throws InputError.
GraphFile read_graph_file(const graph::Space& space, const std::string& path, const ReadOptions& options = {});
/// Only its `list`.
graph::EdgeList read_edges(const graph::Space& space, const std::string& path, const ReadOptions& options = {});

struct VertexPairs {
  std::vector<graph::Vertex> u;
  std::vector<graph::Vertex> v;
};

/// The rows of an edge list, in their order, as vertices of a graph. Throws InputError, which names any id that the
/// graph lacks.
VertexPairs read_pairs(const graph::Space& space, const std::string& path, const graph::Graph& graph,
                       ReadOptions options = {});

/// A matrix in the value type of its file. A pattern file gives doubles of 1.
using AnyMatrix =
    std::variant<graph::Matrix<std::int64_t>, graph::Matrix<double>, graph::Matrix<Kokkos::complex<double>>>;

/// A Matrix Market file, with its symmetry expanded and its rows sorted. A repeated entry stays repeated, for the
/// product's semiring to combine. Throws InputError.
AnyMatrix read_matrix(const graph::Space& space, const std::string& path, const ReadOptions& options = {});

}  // namespace mspgemm::io
