#pragma once

// Each function writes a whole file and commits it. Numbers get the fewest digits that read back exactly. In a graph
// with names, those stand for the ids.

#include <cstdint>
#include <mspgemm/io/output_file.hpp>
#include <mspgemm/io/read.hpp>
#include <vector>

namespace mspgemm::io {

/// Matrix Market, coordinate and general.
void write_matrix(OutputFile& file, const AnyMatrix& matrix);

/// A table of the edges under their ids. An undirected edge is listed once, smaller id first.
void write_edges(OutputFile& file, const graph::Graph& graph);

/// The same with a third column: `values`, which must have the adjacency's pattern.
void write_edge_values(OutputFile& file, const graph::Graph& graph, const char* heading,
                       const graph::Matrix<graph::Vertex>& values);
void write_edge_scores(OutputFile& file, const graph::Graph& graph, const graph::Matrix<double>& scores);

/// A table of `u v score`, for each entry of a matrix over the graph's vertices. Each u has its best first.
void write_links(OutputFile& file, const graph::Graph& graph, const graph::Matrix<double>& scores);

/// The same table for a list of pairs, in its order.
void write_links(OutputFile& file, const graph::Graph& graph, const VertexPairs& pairs,
                 const std::vector<double>& scores);

/// The adjacency matrix as a Matrix Market pattern. Vertex v is row v + 1, whatever its id.
void write_pattern(OutputFile& file, const graph::Graph& graph);

/// A table of each vertex's id and value.
void write_vertex_values(OutputFile& file, const graph::Graph& graph, const char* heading,
                         const std::vector<std::int64_t>& values);
void write_vertex_values(OutputFile& file, const graph::Graph& graph, const char* heading,
                         const std::vector<double>& values);

}  // namespace mspgemm::io
