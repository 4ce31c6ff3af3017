#pragma once

// The link scores of given pairs of vertices, which must be in range.

#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/links.hpp>
#include <mspgemm/sparse/pairs.hpp>

namespace mspgemm::impl {

/// For a simple undirected graph. It takes time for each vertex, and for each pair the lower of its two degrees.
void score_pairs(const Executor& executor, const Options& options, const GraphPattern& graph, const Pairs& pairs,
                 graph::LinkMeasure measure, double* scores);

/// For the undirected graph of a square pattern that has not been checked, on the calling thread, with nothing of
/// Kokkos. If it `is_symmetric`, only the pairs' rows are read; otherwise it is also searched for their columns.
///
/// Gives nothing if that would cost more than preparing the whole graph, or if it meets a fault.
template <class I>
std::optional<std::vector<double>> score_few_pairs(const Pattern<I>& stored, bool is_symmetric, const Pairs& pairs,
                                                   graph::LinkMeasure measure);

}  // namespace mspgemm::impl
