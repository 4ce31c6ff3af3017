#pragma once

#include <mspgemm/graph/impl/core.hpp>
#include <mspgemm/graph/impl/score_sheet.hpp>

namespace mspgemm::impl {

/// The part of a graph that some sources reach, with each chain of vertices of degree 2 folded into one arc each way.
/// Its vertices are junctions, numbered as a search meets them. The sources are always junctions, and come first.
class Skeleton {
 public:
  /// The distances along a chain from the arc's start and to its end.
  struct Position {
    double near;
    double far;
  };
  /// A vertex inside a chain, as seen in one direction.
  struct Stop : Position {
    /// The targets from the start up to here.
    Vertex targets;
    Vertex vertex;
    /// The entry that leads to it.
    std::size_t entry;
    /// For a search to add up, from 0.
    double sources;
    double sum;
  };
  struct Chain {
    Vertex to;
    /// Most searches pass all of its stops or none. These and `sources` then spare them a cache miss among the stops.
    Vertex targets;
    Position first;
    Position last;
    double sources;
    std::size_t arc;
    Span stops;
  };

  Skeleton(const Core& core, ScratchLayout& layout);

  /// Costs what one search reaches. Returns the sheet's scores, opened for all of that.
  double* build(const Vertex* sources, std::size_t count, ScoreSheet& sheet);

  GraphPattern pattern() const { return {junctions, junctions, row_map_[junctions], row_map_, heads_}; }
  /// Those that start at a junction.
  Span chains_of(std::size_t j) const { return {chain_map_[j], chain_map_[j + 1]}; }
  std::size_t chain_count() const { return chain_map_[junctions]; }

  std::size_t junctions = 0;
  /// Each junction's vertex.
  Vertex* vertices;
  /// Each arc's length, and the last entry on it.
  double* lengths;
  std::size_t* last_entries;
  Chain* chains;
  Stop* stops;

 private:
  Skeleton(const Core& core, std::size_t most_stops, ScratchLayout& layout);
  Vertex junction_of(Vertex v);
  void add_arc(Vertex from, std::size_t p, std::size_t arc);

  const Core& core_;
  GraphPattern graph_;
  /// Each vertex's junction, or -1.
  LazyArray<Vertex> lazy_numbers_;
  Vertex* numbers_ = nullptr;
  std::uint64_t* row_map_;
  Vertex* heads_;
  std::size_t* chain_map_;
  std::size_t chains_end_ = 0;
  std::size_t stops_end_ = 0;
};

}  // namespace mspgemm::impl
