#pragma once

#include <algorithm>
#include <mspgemm/reuse/product_record.hpp>
#include <mutex>
#include <string_view>
#include <unordered_map>

namespace mspgemm::impl {

/// The words of a record while threads add to it. How many it ends up with does not depend on their order.
class RecordStore {
 public:
  using Word = ProductRecord::Word;

  /// With `shares`, a block's code that is already there is not stored again.
  RecordStore(std::size_t capacity, bool shares)
      : words_("mspgemm::record::words", capacity + ProductRecord::lookahead), capacity_(capacity), shares_(shares) {}

  std::size_t capacity() const { return capacity_; }
  bool is_full() const { return size_ > capacity_; }
  void give_up() { size_ += capacity_ + 1; }

  /// Returns where the code starts, which means nothing once the store is full.
  std::size_t add(const std::vector<Word>& code) {
    if (!shares_) return append(code);
    const std::size_t hash =
        std::hash<std::string_view>()({reinterpret_cast<const char*>(code.data()), code.size() * sizeof(Word)});
    const std::lock_guard<std::mutex> lock(mutex_);
    if (is_full()) return 0;
    for (auto [next, end] = known_.equal_range(hash); next != end; ++next) {
      const Span old = next->second;
      if (std::equal(code.begin(), code.end(), words_.data() + old.begin, words_.data() + old.end)) return old.begin;
    }
    const std::size_t start = append(code);
    known_.emplace(hash, Span{start, start + code.size()});
    return start;
  }

  /// Hands over the words: in place while they are most of the room, else in an allocation of their own.
  Array<Word> finish() {
    const std::size_t size = size_ + ProductRecord::lookahead;
    std::fill(words_.data() + size_, words_.data() + size, 0);
    if (4 * size >= words_.size()) return std::move(words_);
    Array<Word> exact("mspgemm::record::words", size);
    std::copy_n(words_.data(), size, exact.data());
    return exact;
  }
  std::size_t bytes() const { return size_ * sizeof(Word); }

 private:
  std::size_t append(const std::vector<Word>& code) {
    const std::size_t start = size_.fetch_add(code.size());
    if (start + code.size() <= capacity_) std::copy(code.begin(), code.end(), words_.data() + start);
    return start;
  }

  Array<Word> words_;
  std::size_t capacity_;
  bool shares_;
  std::atomic<std::size_t> size_{0};
  std::mutex mutex_;
  std::unordered_multimap<std::size_t, Span> known_;
};

}  // namespace mspgemm::impl
