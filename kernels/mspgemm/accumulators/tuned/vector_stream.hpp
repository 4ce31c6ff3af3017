#pragma once

#include <cstring>
#include <mspgemm/accumulators/tuned/cost.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// The rows of one matrix that the entries of another select, as one flat list of vectors. A loop over that list has
/// no branch on a row's length, and knows exactly what to prefetch. The list runs on into the selector's next rows.
template <class I>
class VectorStream {
 public:
  using Ordinal = typename I::Ordinal;
  /// The most vectors in one batch.
  static constexpr std::size_t most_vectors = 320;

  /// The rows of `selected` begin at `starts`.
  VectorStream(const Pattern<I>& selector, const Pattern<I>& selected, const typename I::Offset* starts,
               ScratchLayout& layout)
      : selector_(selector), selected_(selected), starts_(starts), lists_(layout, 1) {}

  /// Goes on to other selecting entries. With `is_new`, they are others even if they lie in the same place.
  void select_by(const Ordinal* entries, std::size_t size, bool is_new) {
    if (is_new || entries != selector_.entries) reusable_ = 0;
    selector_.entries = entries;
    selector_.size = size;
  }

  const Ordinal* entries() const { return selected_.entries; }
  /// Where vector `v` of the current batch starts among the selected entries, and which entry selected it.
  std::size_t position(std::size_t v) const { return static_cast<std::uint32_t>(list_->vectors[v]); }
  std::size_t owner(std::size_t v) const { return listed_.begin + (list_->vectors[v] >> 48U); }

  /// Calls `visit(batch)` for the vectors that the entries `range` select, cut to `columns` if that is not null.
  template <class Visit>
  [[gnu::always_inline]] void for_each_batch(Span range, const Span* columns, const Visit& visit) {
    if (columns != nullptr || range.begin - listed_.begin >= reusable_) refill(range, 0, columns);
    while (true) {
      const bool is_last = range.end <= listed_.end;
      visit(
          Span{list_->firsts[range.begin - listed_.begin], is_last ? list_->firsts[range.end - listed_.begin] : size_});
      if (is_last) return;
      range.begin = listed_.end;
      refill(range, resume_, columns);
    }
  }

  /// Calls `visit(v, columns, lanes)` for each vector of a batch. Lanes past the end of a row hold `padding`.
  template <class Visit>
  [[gnu::always_inline]] void for_each_vector(Span batch, std::int32_t padding, const Visit& visit) const {
    const Ordinal* const entries = selected_.entries;
    const List& list = *list_;
    for (std::size_t v = batch.begin; v < batch.end; ++v) {
      fetch(entries + static_cast<std::uint32_t>(list.vectors[v + ahead]));
      const auto lanes = Simd::first(reinterpret_cast<const std::uint8_t*>(&list.vectors[v])[rest_byte]);
      visit(v, Simd::load(entries + static_cast<std::uint32_t>(list.vectors[v]), lanes, padding), lanes);
    }
  }

 private:
  static constexpr std::size_t most_entries = 256;
  static constexpr std::size_t ahead = 12;
  static constexpr std::size_t group = 4;
  static constexpr std::size_t rest_byte = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 4 : 3;
  static_assert(group * Simd::width <= UINT8_MAX, "what is left of a group is read as one byte");
  struct List {
    /// From the low bits up: a vector's position in 32, the entries left from there on in 16, and its owner in 16.
    std::array<std::uint64_t, most_vectors + ahead> vectors;
    /// Each listed entry's first vector.
    std::array<std::uint32_t, most_entries + 1> firsts;
  };

  static void fetch(const Ordinal* vector) {
    prefetch(vector);
    prefetch(vector + Simd::width - 1);
  }

  /// Lists from entry `range.begin` on, whose row is taken up at `resume` unless that is 0.
  [[gnu::noinline]] void refill(Span range, std::size_t resume, const Span* columns) {
    list_ = lists_.get();
    const Ordinal* const ks = selector_.entries + range.begin;
    const auto* const starts = starts_;
    const auto* const ends = selected_.row_map + 1;
    const std::size_t left = selector_.size - range.begin;
    const std::size_t count = std::min(most_entries, columns != nullptr ? range.size() : left);
    const Ordinal* const later = ks + std::min<std::size_t>(32, left - count);
    const auto whole = [=](std::size_t e) {
      prefetch(starts + later[e]);
      return Span{starts[ks[e]], ends[ks[e]]};
    };
    const auto part = [&](std::size_t e) {
      const Span row = columns != nullptr ? cut(selected_.entries, whole(e), *columns) : whole(e);
      return Span{e == 0 ? std::max(row.begin, resume) : row.begin, row.end};
    };
    const std::size_t listed = columns != nullptr ? list(count, part(0), part) : list(count, part(0), whole);
    for (std::size_t v = 0; v < ahead; ++v) {
      list_->vectors[size_ + v] = 0;
      fetch(selected_.entries + position(v));
    }
    listed_ = {range.begin, range.begin + listed};
    // Only the first entry can be listed in part, and a worker never returns to an entry without a cut.
    reusable_ = columns == nullptr ? listed : 0;
  }

  /// Lists `row`, and `row_of(e)` for the further entries below `count` while there is room. Returns how many fitted.
  template <class RowOf>
  [[gnu::always_inline]] std::size_t list(std::size_t count, Span row, const RowOf& row_of) {
    using FourWords [[gnu::vector_size(32)]] = std::uint64_t;
    constexpr std::uint64_t next = Simd::width - (std::uint64_t{Simd::width} << 32U);
    constexpr FourWords steps = {0, next, 2 * next, 3 * next};
    List& list = *list_;
    std::size_t size = 0;
    for (std::size_t e = 0;; row = row_of(e)) {
      list.firsts[e] = static_cast<std::uint32_t>(size);
      // Each turn writes a whole group of items, and keeps as many as the row has.
      do {
        if (size + group > most_vectors) {
          size_ = size;
          resume_ = row.begin;
          return e;
        }
        const std::size_t taken = std::min(row.size(), group * Simd::width);
        const FourWords items = steps + (row.begin | taken << 32U | e << 48U);
        std::memcpy(&list.vectors[size], &items, sizeof items);
        size += divide_up(taken, Simd::width);
        row.begin += taken;
      } while (row.size() != 0);
      if (++e == count) break;
    }
    size_ = list.firsts[count] = static_cast<std::uint32_t>(size);
    resume_ = 0;
    return count;
  }

  Pattern<I> selector_;
  Pattern<I> selected_;
  const typename I::Offset* starts_;
  LazyArray<List> lists_;
  List* list_ = nullptr;
  /// The entries whose rows are listed to their end. The next one's is listed up to `resume_`.
  Span listed_;
  std::size_t resume_ = 0;
  std::size_t size_ = 0;
  /// How many of the listed entries a later row may start at.
  std::size_t reusable_ = 0;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
