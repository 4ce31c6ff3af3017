#pragma once

// The weights of a file's edges.

#include <mspgemm/graph/graph.hpp>
#include <mspgemm/io/impl/text.hpp>

namespace mspgemm::impl {

struct WeightedEdge : graph::Edge {
  double weight;
};

graph::EdgeList split_weights(const graph::Vector<WeightedEdge>& edges);

/// The number in a field. Throws InputError for the `line` unless it is
/// a length, or its edge is a loop. `delimiter` is that of the fields.
double read_weight(const Text& text, std::string_view line, std::string_view field, bool is_loop, char delimiter = ' ');
void check_weight(const Text& text, const char* line, double weight, bool is_loop);

/// The value of a key in the dictionary at the end of a row, such as `1 2 {'weight': 0.5}`; empty if it has none.
std::string_view dictionary_value(std::string_view row, const std::string& key);

}  // namespace mspgemm::impl
