#pragma once

// Finding the best few of many scores, without a branch that depends on one of them.

#include <algorithm>
#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/selection/cutoff.hpp>
#include <mspgemm/simd/bit_lists.hpp>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/pattern.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The items of scratch memory that `Order::bar` needs.
inline std::size_t room_for_bar(std::size_t size, std::size_t k) { return std::min(size, 4 * std::min(k, size) + 64); }

template <bool Smallest>
struct Order {
  /// The scores that are tested at once.
  static constexpr std::size_t block = 64;

  template <class T>
  [[gnu::always_inline]] static bool beats(const T& x, const T& y) {
    return Smallest ? x < y : y < x;
  }

  /// The k-th best of `size` items, from 1 on, of which none is NaN. It overwrites them, and as many of `spare`.
  template <class T>
  [[gnu::noinline]] static T kth(T* items, std::size_t size, std::size_t k, T* spare) {
    // Quickselect. The items that beat the pivot move to the spare array, and those that it beats close up.
    for (int turns = 2 * highest_bit(size) + 4; turns != 0; --turns) {
      const T pivot = median(items[size / 4], items[size / 2], items[size - 1 - size / 4]);
      std::size_t better = 0;
      std::size_t worse = 0;
      for (std::size_t e = 0; e < size; ++e) {
        const T item = items[e];
        spare[better] = item;
        items[worse] = item;
        better += beats(item, pivot) ? 1 : 0;
        worse += beats(pivot, item) ? 1 : 0;
      }
      if (k <= better) {
        std::swap(items, spare);
        size = better;
      } else if (k > size - worse) {
        k -= size - worse;
        size = worse;
      } else {
        return pivot;
      }
    }
    std::nth_element(items, items + k - 1, items + size, beats<T>);
    return items[k - 1];
  }

  /// A number that the k-th best of the scores is at least as good as, and that about 1.3 k of them are. The scores
  /// are dealt into groups, and it is the k-th best of the groups' best. With too few scores it is the worst there is.
  template <class T>
  [[gnu::noinline]] static T bar(const T* scores, std::size_t size, std::size_t k, T* room) {
    const T worst = Smallest ? highest<T> : lowest<T>;
    constexpr std::size_t lanes = 32;
    const std::size_t groups = round_up(2 * std::min(k, size), lanes);
    if (size == 0 || size < 2 * groups) return worst;
    // Any member of a group will do but a NaN, which never gets into `heads`.
    const auto best = [](T x, T other) { return beats(x, other) ? x : other; };
    for (std::size_t g = 0; g < groups; g += lanes) {
      std::array<T, lanes> heads;
      heads.fill(worst);
      std::size_t e = g;
      for (; e + groups + lanes <= size; e += 2 * groups) {
        for (std::size_t l = 0; l < lanes; ++l) heads[l] = best(best(scores[e + l], scores[e + groups + l]), heads[l]);
      }
      if (e + lanes <= size) {
        for (std::size_t l = 0; l < lanes; ++l) heads[l] = best(scores[e + l], heads[l]);
      }
      std::copy(heads.begin(), heads.end(), room + g);
    }
    return kth(room, groups, k, room + groups);
  }

  /// Lists the places in `range` that `pass`, and returns the list's end. It may write 8 past that. Once the list has
  /// `enough`, it may stop, and leave the rest in `range`.
  template <class Index, class Pass>
  [[gnu::always_inline]] static Index* list(Span& range, Index* places, const Pass& pass,
                                            std::size_t enough = SIZE_MAX) {
    Index* end = places;
    std::size_t e = range.begin;
    const std::size_t size = range.end;
    for (; e + block <= size; e += block) {
      std::array<std::int8_t, block> marks;
      for (std::size_t l = 0; l < block; ++l) marks[l] = pass(e + l) ? -1 : 0;
      const std::uint64_t bits = Simd::top_bits(marks.data());
      if (bits == 0) continue;
      end = list_bits(bits, static_cast<Index>(e), end);
      if (static_cast<std::size_t>(end - places) >= enough) return range.begin = e + block, end;
    }
    for (; e < size; ++e) {
      *end = static_cast<Index>(e);
      end += pass(e) ? 1 : 0;
    }
    range.begin = size;
    return end;
  }

  /// Lists the places of some numbers that beat the threshold, if there is one, among which are the k best that do.
  /// Returns how many there are. Without `columns`, the places stand for them. `room` is that of `bar`.
  template <class T, class Index>
  static std::size_t list_good(const T* scores, const Index* columns, std::size_t size, std::size_t k,
                               const T* threshold, Index* places, T* room) {
    Span rest{0, size};
    T least = bar(scores, size, k, room);
    Index* end = places;
    if (threshold != nullptr && !beats(least, *threshold)) {
      least = *threshold;
    } else {
      end = list(
          rest, places, [=](std::size_t e) { return Smallest ? scores[e] <= least : scores[e] >= least; }, k);
      if (columns != nullptr && rest.size() != 0) {
        // Thousands may tie with the bar, as the neighbours of a hub do. The first k beat those of a higher column.
        Index last = 0;
        for (std::size_t e = 0; e < k; ++e) last = std::max(last, columns[places[e]]);
        end = list(rest, end, [=](std::size_t e) {
          return static_cast<int>(beats(scores[e], least)) |
                 (static_cast<int>(scores[e] == least) & static_cast<int>(columns[e] < last));
        });
      }
    }
    return list(rest, end, [=](std::size_t e) { return beats(scores[e], least); }) - places;
  }

 private:
  template <class T>
  static T median(const T& x, const T& y, const T& z) {
    return std::max(std::min(x, y), std::min(std::max(x, y), z));
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
