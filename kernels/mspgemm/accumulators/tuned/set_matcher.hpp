#pragma once

#include <mspgemm/accumulators/tuned/vector_stream.hpp>

namespace mspgemm::impl {

/// What a SetMatcher costs. Its bitmap is coarse, one window of bits, while the set fills little of that; and else
/// fine.
struct MatcherCost {
  static constexpr std::size_t coarse_sparsity = 24;
  static constexpr std::size_t fine_windows = 4;

  float per_vector;
  float window_bits;
  /// The fine bitmap's own cost, counted as a share of false matches; and the share of the columns that have an alias.
  float fine_surcharge;
  float aliased_share;

  explicit MatcherCost(const Conditions& given)
      : per_vector(given.by_path(8, 9, 34)),
        window_bits(to_float(given.window_bits)),
        fine_surcharge(given.by_path(0.06F, 0.3F, 0)),
        aliased_share(std::max(0.0F, 1 - window_bits * fine_windows / to_float(given.columns + 1))) {}

  /// The share of a stream that passes the bitmap in error, if `rows` sets have `entries` in all. A set that is too
  /// long for the table lets all pass, and each then takes a search, which costs as much as many lookups.
  float false_share(std::size_t entries, std::size_t rows) const {
    constexpr float lookups_per_search = 16;
    if (entries >= UINT16_MAX * rows) return lookups_per_search;
    const float filled = to_float(entries) / to_float(rows) / window_bits;
    return filled * coarse_sparsity <= 1 ? filled
                                         : fine_surcharge + std::min(filled / fine_windows, 1.0F) * aliased_share;
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// Makes `bits` the bitmap of a set's indices modulo `Bits`.
template <std::size_t Bits, class Ordinal>
void mark_modulo(const Ordinal* set, std::size_t size, BitmapWord* bits) {
  for (std::size_t w = 0; w < Bits / word_bits; w += Simd::width) Simd::store(bits + w, Simd::splat(0));
  for (std::size_t s = 0; s < size; ++s) bits[word_of(set[s] & (Bits - 1))] |= bit_of(set[s]);
}

/// Finds the entries of a stream that lie in a sorted set, without a branch or a gather. The set's indices, modulo a
/// few thousand, make a bitmap that vector permutes can look into. What passes it is queued, and then looked
/// up exactly: by binary search while there is little of it, and else in a table over all indices.
template <class I>
class SetMatcher {
 public:
  using Ordinal = typename I::Ordinal;

  /// The first arguments are a VectorStream's. If the table would pass `most_table_bytes`, there is only the search.
  SetMatcher(const Pattern<I>& selector, const Pattern<I>& selected, const typename I::Offset* starts,
             std::size_t most_table_bytes, ScratchLayout& layout)
      : stream(selector, selected, starts, layout),
        bits_(layout.take<BitmapWord>(fine_bits / word_bits)),
        queue_(layout.take<std::uint32_t>(most_queued)),
        places_(layout.take<std::uint32_t>(most_queued)),
        has_table_(selected.columns <= most_table_bytes / sizeof(std::uint16_t)),
        tables_(layout, has_table_ ? selected.columns : 0) {}

  VectorStream<I> stream;

  /// Adds each match to the count of its place in the set, and some false ones to `counts[-1]`.
  [[gnu::always_inline]] void count(const Ordinal* set, std::size_t size, Span range, const Span* columns,
                                    std::uint32_t* counts) {
    const std::uint32_t* const queue = queue_;
    run<true>(set, size, range, columns, [&](std::size_t queued, const auto& place_of) {
      MSPGEMM_IMPL_UNROLL(4)
      for (std::size_t c = 0; c < queued; ++c) {
        ++(counts - 1)[place_of(queue[c])];
        stay_scalar();
      }
    });
  }

  /// Calls `visit(place, owner, position)` for every match in the stream's order: its place in the set, the entry that
  /// selected it, and where it is stored.
  template <class Visit>
  [[gnu::always_inline]] void match(const Ordinal* set, std::size_t size, Span range, const Span* columns,
                                    const Visit& visit) {
    std::uint32_t* const queue = queue_;
    std::uint32_t* const places = places_;
    run<false>(set, size, range, columns, [&](std::size_t queued, const auto& place_of) {
      const VectorStream<I> own = stream;
      const auto position = [&](std::size_t lane) { return own.position(lane / Simd::width) + lane % Simd::width; };
      std::size_t matches = 0;
      for (std::size_t c = 0; c < queued; ++c) {
        const std::uint32_t lane = queue[matches] = queue[c];
        const std::uint32_t place = places[matches] = place_of(own.entries()[position(lane)]);
        matches += place != 0 ? 1 : 0;
      }
      for (std::size_t m = 0; m < matches; ++m)
        visit(places[m] - std::size_t{1}, own.owner(queue[m] / Simd::width), position(queue[m]));
    });
  }

 private:
  static constexpr std::size_t coarse_bits = Simd::window_bits;
  static constexpr std::size_t fine_bits = MatcherCost::fine_windows * coarse_bits;
  static constexpr std::size_t most_queued = (VectorStream<I>::most_vectors + 1) * Simd::width;

  template <bool Keys, class Resolve>
  [[gnu::always_inline]] void run(const Ordinal* set, std::size_t size, Span range, const Span* columns,
                                  const Resolve& resolve) {
    const bool is_fine = size > coarse_bits / MatcherCost::coarse_sparsity;
    is_fine ? mark_modulo<fine_bits>(set, size, bits_) : mark_modulo<coarse_bits>(set, size, bits_);
    std::uint16_t* table = nullptr;
    std::size_t passed = 0;
    stream.for_each_batch(range, columns, [&](Span batch) {
      const std::size_t queued = is_fine ? sift<fine_bits, Keys>(batch) : sift<coarse_bits, Keys>(batch);
      if (table == nullptr && 2 * (passed += queued) > size + 16 && has_table_ && size < UINT16_MAX) {
        table = tables_.get();
        for (std::size_t s = 0; s < size; ++s) table[set[s]] = static_cast<std::uint16_t>(s + 1);
      }
      if (table != nullptr) return resolve(queued, [table](std::size_t key) -> std::uint32_t { return table[key]; });
      resolve(queued, [=](std::int64_t key) {
        const std::size_t at = first_at_least(set, {0, size - 1}, key);
        return static_cast<std::uint32_t>(at + 1) & -static_cast<std::uint32_t>(set[at] == key);
      });
    });
    for (std::size_t s = 0; table != nullptr && s < size; ++s) table[set[s]] = 0;
  }

  /// Queues what passes: its key, or the number of its lane in the batch.
  template <std::size_t Bits, bool Keys>
  std::size_t sift(Span batch) const {
    const Simd::Window<Bits> window(bits_);
    std::uint32_t* end = queue_;
    stream.for_each_vector(batch, 0, [&](std::size_t v, const Simd::Vector& keys, Simd::Lanes lanes) {
      const auto passed = window.probe(keys, lanes);
      Simd::compress(end, Keys ? keys : Simd::counting_from(static_cast<std::int32_t>(v * Simd::width)), passed);
      end += popcount(Simd::bits(passed));
    });
    return end - queue_;
  }

  BitmapWord* bits_;
  std::uint32_t* queue_;
  std::uint32_t* places_;
  bool has_table_;
  LazyArray<std::uint16_t> tables_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
