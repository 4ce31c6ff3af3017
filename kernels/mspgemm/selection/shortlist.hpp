#pragma once

#include <mspgemm/selection/order.hpp>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/sort_columns.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Finds the entries of a row that a `Cutoff` keeps.
template <class Ordinal, class T>
class Shortlist {
 public:
  /// The most entries to choose among at once. It is enough that choosing shortens them to a quarter.
  static std::size_t capacity(const Cutoff<T>& cutoff, std::size_t longest_row) {
    return std::min(longest_row, std::max<std::size_t>(16384, 4 * std::min(cutoff.count, longest_row)));
  }

  Shortlist(const Cutoff<T>& cutoff, std::size_t capacity, ScratchLayout& layout)
      : cutoff_(cutoff),
        places_(layout.take<Ordinal>(capacity + 8)),
        scores_(layout.take<T>(cutoff.count < capacity ? 2 * capacity : 0)),
        columns_(layout.take<Ordinal>(2 * capacity + 8)) {}

  /// Returns their number. The row may be in any order.
  std::size_t choose(const Ordinal* columns, const T* scores, std::size_t size);

  /// Moves the chosen items of the row, in the order of their columns, to a place at or before its start.
  template <class Item>
  void move(const Item* row, std::size_t kept, Item* to, Item* spare) const {
    for (std::size_t e = 0; e < kept; ++e, stay_scalar()) spare[e] = row[places_[e]];
    std::copy_n(spare, kept, to);
  }

 private:
  template <class Order>
  std::size_t choose_by(const Ordinal* columns, const T* scores, std::size_t size) {
    const std::size_t count = cutoff_.count;
    T* const room = scores_;
    Ordinal* const places = places_;
    std::size_t listed = 0;
    if constexpr (std::is_arithmetic_v<T>) {
      const T* const threshold = cutoff_.has_threshold ? &cutoff_.threshold : nullptr;
      listed = Order::list_good(scores, columns, size, count, threshold, places, room);
    } else {
      Span all{0, size};
      listed = Order::list(all, places, [&](std::size_t e) { return cutoff_.admits(scores[e]); }) - places;
    }
    if (listed <= count) return listed;

    for (std::size_t e = 0; e < listed; ++e, stay_scalar()) room[e] = scores[places[e]];
    const T last = Order::kth(room, listed, count, room + listed);
    Ordinal* const ties = columns_;
    std::size_t better = 0;
    std::size_t tied = 0;
    std::size_t left = 0;
    for (std::size_t e = 0; e < listed; ++e) {
      const Ordinal place = places[e];
      const bool is_better = Order::beats(scores[place], last);
      const bool is_worse = Order::beats(last, scores[place]);
      places[left] = place;
      ties[tied] = columns[place];
      better += is_better ? 1 : 0;
      left += is_worse ? 0 : 1;
      tied = left - better;
    }
    if (left == count) return count;

    const Ordinal last_column = std::is_sorted(ties, ties + tied)
                                    ? ties[count - better - 1]
                                    : isa::Order<true>::kth(ties, tied, count - better, ties + tied);
    for (std::size_t e = 0, kept = 0; kept < count; ++e) {
      const Ordinal place = places[kept] = places[e];
      kept += static_cast<int>(Order::beats(scores[place], last)) | static_cast<int>(columns[place] <= last_column);
    }
    return count;
  }

  void sort(const Ordinal* columns, std::size_t size) {
    // Up to here, counting the lower columns of each in vectors is quicker than a radix sort.
    constexpr std::size_t most_ranked = 128;
    constexpr std::size_t lanes = 8;
    Ordinal* const places = places_;
    Ordinal* const keys = columns_;
    for (std::size_t e = 0; e < size; ++e, stay_scalar()) keys[e] = columns[places[e]];
    if (std::is_sorted(keys, keys + size)) return;
    if (size > most_ranked) return sort_by(places, size, keys, [columns](Ordinal place) { return columns[place]; });
    Ordinal* const sorted = keys + size + lanes;
    std::fill_n(keys + size, lanes, 0);
    for (std::size_t first = 0; first < size; first += lanes) {
      using Lanes [[gnu::vector_size(lanes * sizeof(Ordinal))]] = Ordinal;
      Lanes own;
      std::memcpy(&own, keys + first, sizeof own);
      Lanes ranks{};
      for (std::size_t e = 0; e < size; ++e) ranks -= own > keys[e];
      for (std::size_t l = 0; l < std::min(lanes, size - first); ++l) sorted[ranks[l]] = places[first + l];
    }
    std::copy_n(sorted, size, places);
  }

  Cutoff<T> cutoff_;
  Ordinal* places_;
  T* scores_;
  Ordinal* columns_;
};

template <class Ordinal, class T>
std::size_t Shortlist<Ordinal, T>::choose(const Ordinal* columns, const T* scores, std::size_t size) {
  const std::size_t kept =
      cutoff_.smallest ? choose_by<Order<true>>(columns, scores, size) : choose_by<Order<false>>(columns, scores, size);
  sort(columns, kept);
  return kept;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
