#pragma once

#include <mspgemm/io/impl/market_header.hpp>
#include <mspgemm/io/read.hpp>

namespace mspgemm::impl {

bool is_matrix_market(const Text& text);
io::AnyMatrix parse_matrix_market(const Executor& executor, const Text& text);
graph::EdgeList parse_matrix_market_edges(const Executor& executor, const Text& text);
graph::EdgeList parse_edge_list(const Executor& executor, const Text& text);

/// Skips an edge list's titles and headings, and returns the start of its first edge.
const char* skip_heading(const Text& text);
/// The edges on any lines of the body of an edge list, or of a Matrix Market file of coordinates.
graph::EdgeList parse_edge_lines(const Executor& executor, const Text& text, const char* start);
graph::EdgeList parse_market_lines(const Executor& executor, const Text& text, const MarketHeader& header);

/// The edges of a text in either format.
graph::EdgeList parse_edges(const Executor& executor, const Text& text);

}  // namespace mspgemm::impl
