#pragma once

#include <mspgemm/graph/impl/distance_search.hpp>
#include <mspgemm/simd/simd.hpp>
#include <numeric>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The scores of `distance_slots` in hops, from hundreds of sources at once. A level is ¬seen .* (Aᵀ·seen) over or-and,
/// with one bit for each source, and is pushed or pulled, whichever visits fewer edges.
class BitSearch {
 public:
  /// A cache line of bits. With half as many, social graphs took a third longer, and roads as long.
  static constexpr std::size_t most_sources = 512;

  /// `in` is the core with its edges turned round.
  BitSearch(const Core& core, const GraphPattern& in, bool is_harmonic, ScratchLayout& layout)
      : out_(core.pattern()),
        in_(in),
        is_harmonic_(is_harmonic),
        lazy_seen_(layout, in.rows),
        lazy_offered_(layout, in.rows),
        lazy_tallies_(layout, in.rows),
        frontier_(layout, in.rows),
        candidates_(layout, in.rows),
        open_(layout, in.rows),
        reached_(layout, in.rows),
        sheet_(distance_slots(core), layout) {}

  Scores search(const Vertex* sources, std::size_t count) {
    seen_ = lazy_seen_.get();
    offered_ = lazy_offered_.get();
    tallies_ = lazy_tallies_.get();
    sources_ = static_cast<std::uint32_t>(count);
    all_ = {};
    for (std::size_t s = 0; s < count; ++s) {
      all_.words[s / 64] |= offered_[sources[s]].words[s / 64] = std::uint64_t{1} << (s % 64);
      candidates_.items[s] = sources[s];
    }
    candidates_.size = count;
    reached_.size = 0;
    open_edges_ = in_.size + in_.rows;
    has_pulled_ = false;
    for (std::size_t edges = settle(candidates_, 0), level = 1; frontier_.size != 0; ++level) {
      const double worth = is_harmonic_ ? 1 / static_cast<double>(level) : static_cast<double>(level);
      edges = settle(push_price * edges < open_edges_ ? push() : pull(), worth);
    }

    double* const scores = sheet_.open(reached_.size, [this](std::size_t r) { return reached_.items[r]; });
    for (const std::size_t v : reached_) {
      const Tally tally = std::exchange(tallies_[v], {});
      scores[2 * v] += tally.sources;
      scores[2 * v + 1] += tally.sum;
      seen_[v] = {};
    }
    for (std::size_t s = 0; s < count; ++s) scores[2 * static_cast<std::size_t>(sources[s])] -= 1;
    return sheet_.take();
  }

 private:
  /// A pushed edge costs as much as this many pulled ones.
  static constexpr std::size_t push_price = 2;

  struct alignas(most_sources / 8) Bits {
    std::array<std::uint64_t, most_sources / 64> words{};

    [[gnu::always_inline]] void add(const Bits& other) {
      for (std::size_t w = 0; w < words.size(); ++w) words[w] |= other.words[w];
    }
    [[gnu::always_inline]] std::uint32_t count() const {
      std::uint64_t total = 0;
      for (const std::uint64_t word : words) total += popcount(word);
      return static_cast<std::uint32_t>(total);
    }
    [[gnu::always_inline]] bool equal(const Bits& other) const {
      std::uint64_t differences = 0;
      for (std::size_t w = 0; w < words.size(); ++w) differences |= words[w] ^ other.words[w];
      return differences == 0;
    }
  };
  struct Tally {
    double sum = 0;
    std::uint32_t sources = 0;
    bool is_candidate = false;
  };
  /// A vertex is written to it before it is known to belong there.
  struct List {
    List(ScratchLayout& layout, std::size_t vertices) : items(layout.take<Vertex>(vertices + 1)) {}
    Vertex* begin() const { return items; }
    Vertex* end() const { return items + size; }
    Vertex* items;
    std::size_t size = 0;
  };

  [[gnu::noinline]] const List& push() {
    const GraphPattern out = out_;
    Bits* const offered = offered_;
    Tally* const tallies = tallies_;
    Vertex* end = candidates_.items;
    for (const Vertex from : frontier_) {
      const Bits bits = seen_[from];
      for (std::size_t p = out.row_map[from], last = out.row_map[from + 1]; p < last; ++p) {
        const Vertex to = *end = out.entries[p];
        offered[to].add(bits);
        end += std::exchange(tallies[to].is_candidate, true) ? 0 : 1;
      }
    }
    candidates_.size = end - candidates_.items;
    return candidates_;
  }

  [[gnu::noinline]] const List& pull() {
    if (!std::exchange(has_pulled_, true)) std::iota(open_.items, open_.items + (open_.size = in_.rows), 0);
    Vertex* end = open_.items;
    for (const Vertex v : open_) end += tallies_[*end = v].sources != sources_ ? 1 : 0;
    open_.size = end - open_.items;

    constexpr std::size_t between_tests = 16;
    const GraphPattern in = in_;
    const Bits* const seen = seen_;
    for (const Vertex to : open_) {
      Bits bits = seen[to];
      std::size_t p = in.row_map[to];
      for (const std::size_t last = in.row_map[to + 1];;) {
        for (const std::size_t stop = std::min(p + between_tests, last); p < stop; ++p) bits.add(seen[in.entries[p]]);
        if (p == last || bits.equal(all_)) break;
      }
      offered_[to] = bits;
    }
    return open_;
  }

  /// Credits the vertices with the sources that are new to them, and makes a frontier of those that have any. Returns
  /// the edges that leave it.
  [[gnu::noinline]] std::size_t settle(const List& listed, double worth) {
    Vertex* frontier = frontier_.items;
    Vertex* reached = reached_.end();
    std::size_t edges = 0;
    std::size_t closed_edges = 0;
    for (const Vertex v : listed) {
      Bits bits = std::exchange(offered_[v], {});
      bits.add(seen_[v]);
      seen_[v] = bits;
      const Tally old = tallies_[v];
      const std::uint32_t sources = bits.count();
      tallies_[v] = {old.sum + worth * (sources - old.sources), sources, false};
      const std::size_t is_new = sources != old.sources ? 1 : 0;
      *frontier = *reached = v;
      frontier += is_new;
      reached += is_new & (old.sources == 0 ? 1 : 0);
      edges += is_new * (out_.row(v).size() + 1);
      closed_edges += (is_new & (sources == sources_ ? 1 : 0)) * (in_.row(v).size() + 1);
    }
    frontier_.size = frontier - frontier_.items;
    reached_.size = reached - reached_.items;
    open_edges_ -= closed_edges;
    return edges;
  }

  Bits all_;
  GraphPattern out_;
  GraphPattern in_;
  bool is_harmonic_;
  /// All three are clear between searches, and `offered_` between levels.
  LazyArray<Bits> lazy_seen_;
  LazyArray<Bits> lazy_offered_;
  LazyArray<Tally> lazy_tallies_;
  Bits* seen_ = nullptr;
  Bits* offered_ = nullptr;
  Tally* tallies_ = nullptr;
  List frontier_;
  List candidates_;
  /// The vertices that lacked a source at the last pull. The count is of those that still do, and of their in-edges.
  List open_;
  std::size_t open_edges_ = 0;
  bool has_pulled_ = false;
  List reached_;
  std::uint32_t sources_ = 0;
  ScoreSheet sheet_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
