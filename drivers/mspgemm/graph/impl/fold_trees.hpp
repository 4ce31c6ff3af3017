#pragma once

#include <mspgemm/graph/impl/search_order.hpp>
#include <mspgemm/graph/impl/stake.hpp>
#include <vector>

namespace mspgemm::impl {

/// Takes the trees off an undirected graph, since no search is needed to know the paths in a tree. Each vertex gets the
/// stakes of what hangs from it, and the scores of the paths that begin or end there. Returns how many vertices still
/// have edges, and moves those to the front of `order`.
std::size_t fold_trees(const GraphPattern& graph, SearchOrder& order, std::vector<Stake>& stakes,
                       std::vector<double>& scores);

}  // namespace mspgemm::impl
