#pragma once

// Seeded graphs. The same arguments give the same edges at any thread count.

#include <cstdint>
#include <mspgemm/graph/graph.hpp>
#include <string>

namespace mspgemm::graph {

/// 2^scale vertices and `edge_factor` edges for each, with Graph500's probabilities and shuffled ids.
EdgeList rmat(const Space& space, std::size_t scale, std::size_t edge_factor = 16, std::uint64_t seed = 1);

/// 2^scale vertices, and as many uniformly random edges as give them this mean degree.
EdgeList erdos_renyi(const Space& space, std::size_t scale, std::size_t degree, std::uint64_t seed = 1);

/// A cube of side^3 points, each joined to the up to 26 around it.
EdgeList mesh(const Space& space, std::size_t side);

/// Whether `text` starts as a generator's spec does.
bool is_generator(const std::string& text);

/// The graph of `rmat:SCALE[:EDGEFACTOR]`, `er:SCALE:DEGREE` or `mesh:SIDE`. Throws std::invalid_argument for others.
EdgeList generate(const Space& space, const std::string& spec, std::uint64_t seed = 1);

}  // namespace mspgemm::graph
