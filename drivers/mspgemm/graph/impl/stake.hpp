#pragma once

#include <mspgemm/graph/graph.hpp>

namespace mspgemm::impl {

/// How many sources and targets a vertex stands for in the searches: itself, and the trees that were folded into it.
struct Stake {
  graph::Vertex sources = 0;
  graph::Vertex targets = 1;
};

}  // namespace mspgemm::impl
