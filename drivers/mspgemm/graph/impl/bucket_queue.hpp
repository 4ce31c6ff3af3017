#pragma once

#include <algorithm>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/memory/scratch_layout.hpp>
#include <vector>

namespace mspgemm::impl {

/// The queue of Dijkstra's search. A ring of narrow buckets holds the next few lengths of an arc, and a heap orders the
/// current bucket and holds whatever lies beyond the ring.
class BucketQueue {
 public:
  /// For at most so many pushes between two drains.
  BucketQueue(std::size_t pushes, ScratchLayout& layout)
      : room_(std::min<std::size_t>(pushes + 1, UINT32_MAX)), items_(layout.take<Item>(room_)) {}

  /// Fits the buckets to the lengths of all arcs.
  void fit(const double* lengths, std::size_t count) {
    constexpr double means_in_ring = 4;
    double total = 0;
    double shortest = HUGE_VAL;
    for (std::size_t a = 0; a < count; ++a) total += lengths[a], shortest = std::min(shortest, lengths[a]);
    const double width = std::max(total / static_cast<double>(count) * (means_in_ring / ring), 1e-300);
    // No vertex of a bucket this narrow can lead to another of it.
    needs_order_ = shortest / 2 < width;
    per_length_ = 1 / std::max(width, shortest / 2);
  }

  /// `key` is no less than that of the vertex being visited.
  void push(double key, Vertex vertex) {
    const std::uint64_t bucket = bucket_of(key);
    if (bucket - current_ - 1 >= ring - 1 || used_ == room_) return push_on_heap({key, vertex, 0});
    const std::size_t slot = bucket % ring;
    items_[used_] = {key, vertex, firsts_[slot]};
    firsts_[slot] = static_cast<std::uint32_t>(used_++);
    filled_[slot / 64] |= std::uint64_t{1} << (slot % 64);
    summary_ |= std::uint64_t{1} << (slot / 64);
  }

  /// Calls `visit(vertex, key)` for each item whose key is still `keys[vertex]`, before any that it could lead to.
  template <class Visit>
  [[gnu::always_inline]] void drain(const double* keys, const Visit& visit) {
    for (std::uint32_t next = 0; next != 0 || summary_ != 0 || !heap_.empty();) {
      Item item;
      if (next != 0) {
        next = (item = items_[next]).next;
      } else if (const std::uint64_t of_heap = heap_.empty() ? UINT64_MAX : bucket_of(heap_[0].key);
                 of_heap <= current_) {
        std::pop_heap(heap_.begin(), heap_.end());
        item = heap_.back();
        heap_.pop_back();
      } else {
        next = open_bucket(of_heap, keys);
        continue;
      }
      if (item.key == keys[item.vertex]) visit(item.vertex, item.key);
    }
    current_ = 0;
    used_ = 1;
  }

 private:
  static constexpr std::size_t ring = 4096;
  struct Item {
    double key;
    Vertex vertex;
    /// In its bucket; 0 ends the list.
    std::uint32_t next;
    bool operator<(const Item& other) const { return key > other.key; }
  };

  std::uint64_t bucket_of(double key) const { return static_cast<std::int64_t>(key * per_length_); }

  [[gnu::noinline]] void push_on_heap(Item item) {
    heap_.push_back(item);
    std::push_heap(heap_.begin(), heap_.end());
  }

  /// The first filled slot from `slot` on, round the ring.
  std::size_t find_filled(std::size_t slot) const {
    if (const std::uint64_t rest = filled_[slot / 64] >> (slot % 64); rest != 0) return slot + lowest_bit(rest);
    const std::uint64_t later = summary_ & (~std::uint64_t{1} << (slot / 64));
    const std::size_t word = lowest_bit(later != 0 ? later : summary_);
    return 64 * word + lowest_bit(filled_[word]);
  }

  /// Goes to the next bucket that has items. Returns their list, unless they must go through the heap.
  std::uint32_t open_bucket(std::uint64_t of_heap, const double* keys) {
    const std::size_t slot = summary_ != 0 ? find_filled(current_ % ring) : 0;
    const std::uint64_t of_ring = summary_ != 0 ? current_ + (slot - current_) % ring : UINT64_MAX;
    current_ = std::min(of_ring, of_heap);
    if (of_ring != current_) return 0;
    filled_[slot / 64] ^= std::uint64_t{1} << (slot % 64);
    summary_ ^= static_cast<std::uint64_t>(filled_[slot / 64] == 0) << (slot / 64);
    std::uint32_t next = std::exchange(firsts_[slot], 0);
    if (!needs_order_ || (items_[next].next == 0 && of_heap != current_)) return next;
    for (; next != 0; next = items_[next].next) {
      if (items_[next].key == keys[items_[next].vertex]) push_on_heap(items_[next]);
    }
    return 0;
  }

  std::size_t room_;
  Item* items_;
  std::size_t used_ = 1;
  std::vector<Item> heap_;
  std::array<std::uint32_t, ring> firsts_{};
  /// A bit for each slot of the ring, and one for each word of those.
  std::array<std::uint64_t, ring / 64> filled_{};
  std::uint64_t summary_ = 0;
  std::uint64_t current_ = 0;
  double per_length_ = 1;
  bool needs_order_ = true;
};

}  // namespace mspgemm::impl
