#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>

namespace mspgemm::impl {

struct Numbering {
  /// Ascending.
  graph::Vector<graph::VertexId> ids;
  Array<Arc> arcs;
};

/// Numbers the vertices of an edge list in the order of their ids. Memory follows the edges, whatever the ids are.
Numbering number_vertices(const Executor& executor, const graph::EdgeList& list);

}  // namespace mspgemm::impl
