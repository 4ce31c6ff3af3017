#pragma once

#include <algorithm>
#include <mspgemm/reuse/product_record.hpp>
#include <numeric>

namespace mspgemm::impl {

/// Turns the products of some rows into the code of a record's block.
class BlockCoder {
 public:
  using Word = ProductRecord::Word;

  /// Entries of A and of C are counted from the block's first. Those of one entry of C come in the order of their sum.
  struct Product {
    Word a;
    Word q;
    Word c;
  };
  /// The first `size` of `room`.
  struct Products {
    std::vector<Product> room;
    std::size_t size = 0;

    /// Where so many more may be written.
    Product* make_room(std::size_t count) {
      if (size + count > room.size()) room.resize(2 * (size + count));
      return room.data() + size;
    }
    const Product* begin() const { return room.data(); }
    const Product* end() const { return room.data() + size; }
  } products;

  /// Takes `products`, and fills in the block, which has its `a` and `c`, as if the code began at word 0.
  const std::vector<Word>& encode(ProductRecord::Block& block) {
    survey(block);
    sort_entries();
    code_.clear();
    std::size_t steps = 0;
    std::size_t first = 0;
    for (; first < order_.size() && counts_[order_[first]] == 0; ++first) block.has_gaps = true;
    while (first < order_.size()) first = add_band(first, steps);

    block.steps = code_.size();
    code_.resize(code_.size() + steps * (block.is_wide ? 2 : 1));
    Word* const target = code_.data() + block.steps;
    const auto b_first = static_cast<Word>(block.b.begin);
    for (const Product& product : products) {
      Cursor& cursor = cursors_[product.c];
      const std::size_t step = std::exchange(cursor.next, cursor.next + cursor.stride);
      if (block.is_wide) {
        target[2 * step] = product.a;
        target[2 * step + 1] = product.q - b_first;
      } else {
        target[step] = product.a | (product.q - b_first) << ProductRecord::a_bits;
      }
    }
    block.code = {0, code_.size()};
    products.size = 0;
    return code_;
  }

 private:
  /// Where an entry's next step goes.
  struct Cursor {
    Word next;
    Word stride;
  };

  /// Counts each entry's products, and sees where they lie in B.
  void survey(ProductRecord::Block& block) {
    constexpr Word entries_per_line = 8;
    constexpr std::size_t products_per_miss = 8;
    counts_.assign(block.c.size(), 0);
    Word least = products.size == 0 ? 0 : UINT32_MAX;
    Word most = 0;
    std::size_t misses = 0;
    for (const Product& product : products) {
      ++counts_[product.c];
      least = std::min(least, product.q);
      most = std::max(most, product.q);
      const Word line = product.q / entries_per_line;
      misses += std::exchange(cached_lines_[line % cached_lines_.size()], line) != line ? 1 : 0;
    }
    block.b = {least, std::size_t{most} + 1};
    block.is_wide =
        (block.a.size() - 1) >> ProductRecord::a_bits != 0 || (most - least) >> (32 - ProductRecord::a_bits) != 0;
    block.is_scattered = misses * products_per_miss > products.size;
  }

  /// A counting sort by the number of products.
  void sort_entries() {
    starts_.assign((counts_.empty() ? 0 : *std::max_element(counts_.begin(), counts_.end())) + std::size_t{2}, 0);
    for (const Word count : counts_) ++starts_[count + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    order_.resize(counts_.size());
    cursors_.resize(counts_.size());
    for (Word c = 0; c < counts_.size(); ++c) order_[starts_[counts_[c]]++] = c;
  }

  /// Adds the band that begins at `order_[first]`, and returns where the next one does.
  std::size_t add_band(std::size_t first, std::size_t& steps) {
    constexpr std::size_t abreast = ProductRecord::abreast;
    const Word count = counts_[order_[first]];
    const std::size_t end = starts_[count];
    code_.insert(code_.end(), {count, static_cast<Word>(end - first)});
    code_.insert(code_.end(), order_.begin() + first, order_.begin() + end);
    while (first < end) {
      const std::size_t width = end - first >= abreast ? abreast : 1;
      for (std::size_t l = 0; l < width; ++l)
        cursors_[order_[first++]] = {static_cast<Word>(steps + l), static_cast<Word>(width)};
      steps += width * count;
    }
    return end;
  }

  std::vector<Word> counts_;
  std::vector<Word> starts_;
  std::vector<Word> order_;
  std::vector<Cursor> cursors_;
  std::vector<Word> code_;
  /// A model of a cache: the last line of B's values that fell on each of its slots.
  std::array<Word, 2048> cached_lines_{};
};

}  // namespace mspgemm::impl
