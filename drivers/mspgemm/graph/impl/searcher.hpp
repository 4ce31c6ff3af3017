#pragma once

#include <mspgemm/graph/impl/block_search.hpp>
#include <mspgemm/graph/impl/single_search.hpp>
#include <optional>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

inline constexpr std::size_t wide_block = 32;
inline constexpr std::size_t narrow_block = 8;

/// One thread's searches in hops, `group` sources at a time in a block of `lanes`, or singly if that is 1. They fall
/// back on wider numbers where path counts require.
class Searcher {
 public:
  Searcher(const Core& core, const Adjacency& in, std::size_t lanes, std::size_t group, ScratchLayout& layout)
      : core_(core),
        group_(group),
        wide_(block_if<wide_block>(lanes, in, layout)),
        narrow_(block_if<narrow_block>(lanes, in, layout)),
        single_(core, layout),
        scores_(slots_of(core), layout) {}

  Scores search(const Vertex* sources, std::size_t count) {
    for (std::size_t s = 0; s < count; s += group_) search_group(sources + s, std::min(group_, count - s));
    return scores_.take();
  }

 private:
  void search_group(const Vertex* sources, std::size_t count) {
    const bool is_done = (wide_ && wide_->add_dependencies(sources, count, scores_)) ||
                         (narrow_ && narrow_->add_dependencies(sources, count, scores_));
    for (std::size_t s = 0; s < count && !is_done; ++s) {
      if (!single_.add_dependencies(sources[s], scores_)) boundless().add_dependencies(sources[s], scores_);
    }
  }

  template <std::size_t Lanes>
  std::optional<BlockSearch<Lanes>> block_if(std::size_t lanes, const Adjacency& in, ScratchLayout& layout) const {
    if (lanes != Lanes) return std::nullopt;
    return BlockSearch<Lanes>(core_, in, layout);
  }

  SingleSearch<WideDouble>& boundless() {
    if (!boundless_) {
      const auto make = [this](ScratchLayout& layout) { return SingleSearch<WideDouble>(core_, layout); };
      boundless_memory_ = Buffer("mspgemm::betweenness::boundless", scratch_bytes(make));
      ScratchLayout layout(boundless_memory_.data());
      boundless_ = make(layout);
    }
    return *boundless_;
  }

  const Core& core_;
  std::size_t group_;
  /// These are cut first, so that a vertex's lanes start on a pair of cache lines, which CPUs fetch together.
  std::optional<BlockSearch<wide_block>> wide_;
  std::optional<BlockSearch<narrow_block>> narrow_;
  SingleSearch<double> single_;
  ScoreSheet scores_;
  Buffer boundless_memory_;
  std::optional<SingleSearch<WideDouble>> boundless_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
