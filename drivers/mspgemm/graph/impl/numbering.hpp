#pragma once

#include <mspgemm/graph/impl/support.hpp>

namespace mspgemm::impl {

/// An edge between vertices, as opposed to ids.
struct Arc {
  Vertex from;
  Vertex to;
};

struct Numbering {
  /// Ascending.
  graph::Vector<graph::VertexId> ids;
  Array<Arc> arcs;
};

/// Numbers the vertices of an edge list in the order of their ids. Memory follows the edges, whatever the ids are.
Numbering number_vertices(const Executor& executor, const graph::EdgeList& list);

}  // namespace mspgemm::impl
