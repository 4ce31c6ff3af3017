#pragma once

#include <mspgemm/graph/impl/core.hpp>

namespace mspgemm::impl {

/// Takes the trees off an undirected graph, since no search is needed to know the paths in a tree. Each vertex gets the
/// stakes of what hangs from it. The trees and their roots get their scores, of which an edge has both directions' at
/// one of its entries. Returns how many vertices still have edges, and moves those to the front of `order`.
std::size_t fold_trees(Core& whole, SearchOrder& order, std::vector<double>& scores);

/// Adds to each vertex of an undirected graph the paths that begin or end there. Nothing may have been folded.
void add_ends(const Core& whole, const SearchOrder& order, std::vector<double>& scores);

}  // namespace mspgemm::impl
