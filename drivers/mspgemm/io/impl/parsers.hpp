#pragma once

#include <mspgemm/io/impl/text.hpp>
#include <mspgemm/io/read.hpp>

namespace mspgemm::impl {

bool is_matrix_market(const Text& text);
io::AnyMatrix parse_matrix_market(const Executor& executor, const Text& text);
graph::EdgeList parse_matrix_market_edges(const Executor& executor, const Text& text);
graph::EdgeList parse_edge_list(const Executor& executor, const Text& text);

/// The edges of a text in either format.
graph::EdgeList parse_edges(const Executor& executor, const Text& text);

}  // namespace mspgemm::impl
