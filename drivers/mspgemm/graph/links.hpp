#pragma once

#include <mspgemm/best.hpp>
#include <mspgemm/graph/build.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <vector>

namespace mspgemm::graph {

/// How alike two vertices are, by the neighbours that they share: the sum of 1 / log(degree) over those; their number;
/// their share of the neighbours of either; and the sum of 1 / degree.
enum class LinkMeasure { AdamicAdar, CommonNeighbours, Jaccard, ResourceAllocation };

/// The score of each pair `u[n]`, `v[n]` of an undirected graph, in that order, whether or not it is an edge. Throws
/// std::invalid_argument, naming the pair, for a vertex that is out of range.
std::vector<double> link_scores(const Space& space, const Graph& graph, const std::vector<Vertex>& u,
                                const std::vector<Vertex>& v, LinkMeasure measure = LinkMeasure::Jaccard,
                                const Options& options = {});

inline namespace MSPGEMM_IMPL_APPLICATIONS {

/// Row u has the best scores of the vertices that share a neighbour with u, and are neither u nor its neighbours.
/// The graph must be undirected.
Matrix<double> predict_links(const Space& space, const Graph& graph, const Best<double>& best,
                             LinkMeasure measure = LinkMeasure::AdamicAdar, const Options& options = {});

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
