#pragma once

#include <functional>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/io/impl/name_table.hpp>
#include <mspgemm/io/impl/text.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <vector>

namespace mspgemm::impl {

/// Takes the edges that one thread finds, piece after piece of a text, in a format that has any number on a line.
class alignas(cache_line_bytes) Collector {
 public:
  Collector(const Text& text, bool has_names) : text_(text), has_names_(has_names) {}

  /// Only without names.
  void add(std::uint64_t from, std::uint64_t to) { edges_.push_back({from, to}); }
  /// The ends as they are spelled. `line` is for a message.
  void add(std::string_view line, std::string_view from, std::string_view to);
  void add_vertex(std::string_view line, std::string_view id);

  /// The weights of the edges since the last piece, if the text's are read.
  std::vector<double> weights;

  /// Hands over the edges since the last call. With names, they have the numbers of this thread's table.
  std::vector<graph::Edge> take_edges();
  NameTable names;
  std::vector<graph::VertexId> lone_ids;
  /// The least of the numeric ids that had leading zeros, as it was spelled.
  std::string padded;

 private:
  void check_name(std::string_view line, std::string_view name) const;
  std::uint64_t take_id(std::string_view line, std::string_view field);
  void look_up_names();

  const Text& text_;
  bool has_names_;
  std::vector<graph::Edge> edges_;
  std::vector<NameTable::Key> waiting_;
};

/// Calls `read(piece, collector)` for each piece, in parallel, and joins the edges in order. The first piece that
/// throws is the one that is reported.
graph::EdgeList collect_edges(const Executor& executor, const Text& text, std::size_t pieces, bool has_names,
                              const std::function<void(std::size_t, Collector&)>& read);

/// Whether every edge is listed as often as its reverse, with the same weights, as far as a 64-bit hash can tell.
bool lists_both_ways(const graph::EdgeList& list);

}  // namespace mspgemm::impl
