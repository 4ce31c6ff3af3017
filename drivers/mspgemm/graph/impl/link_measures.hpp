#pragma once

#include <cmath>
#include <mspgemm/graph/links.hpp>

namespace mspgemm::impl {

/// Whether a score depends on the degrees of the common neighbours, or only on their number.
inline bool weighs_neighbours(graph::LinkMeasure measure) {
  return measure == graph::LinkMeasure::AdamicAdar || measure == graph::LinkMeasure::ResourceAllocation;
}

/// What a common neighbour adds to a score.
inline double weight_of(graph::LinkMeasure measure, std::size_t degree) {
  if (!weighs_neighbours(measure)) return 1;
  const auto own = static_cast<double>(degree);
  return 1 / (measure == graph::LinkMeasure::AdamicAdar ? std::log(own) : own);
}

/// A pair's score, from the sum of those weights and its own two degrees.
inline double score_of(graph::LinkMeasure measure, double sum, std::size_t degrees) {
  return measure == graph::LinkMeasure::Jaccard && sum != 0 ? sum / (static_cast<double>(degrees) - sum) : sum;
}

}  // namespace mspgemm::impl
