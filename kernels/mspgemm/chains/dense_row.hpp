#pragma once

#include <mspgemm/chains/factor.hpp>
#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/simd/isa.hpp>
#include <mspgemm/simd/vector.hpp>
#include <mspgemm/support/semiring_traits.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The product of a sparse row and a factor, in an array over all of the factor's columns.
template <class I, class T, std::size_t Lanes>
class DenseRow {
 public:
  using Ordinal = typename I::Ordinal;
  /// A value for each of the rows that are computed abreast.
  using Sum = VectorOf<T, Lanes>;
  using Row = Terms<Ordinal, Sum>;

  /// No row will have more than `most` columns.
  DenseRow(const Factor<I, T>& factor, std::size_t most, ScratchLayout& layout)
      : factor_(factor),
        sums_(layout, factor.columns * factor.width),
        marks_(layout, factor.columns),
        list_(layout.take<Ordinal>(most + 1)) {}

  /// The entries of the factor that rows have asked for so far.
  std::size_t taken = 0;

  /// Adds the product, and lists its columns in the order in which they first occur. Returns their number.
  std::size_t add_and_list(const Row& row) {
    const std::size_t size = is_regular_ && factor_.area() == 1
                                 ? add_rows<Listing::ByBranch, 1, true>(row, factor_, 0, SIZE_MAX)
                                 : add_by_depth<Listing::BranchFree>(row, factor_, SIZE_MAX);
    const std::array<std::size_t, 2> sizes = {row.size, size};
    is_regular_ = std::exchange(last_sizes_, sizes) == sizes;
    return unmark(size);
  }
  const Ordinal* list() const { return list_; }

  /// Adds the product, whose columns are known.
  void add(const Row& row) { add_by_depth<Listing::None>(row, factor_, SIZE_MAX); }

  /// Gives the `wanted` columns their sums, and the others any. The factor's long rows must be sorted.
  void compute_at(const Row& row, const Ordinal* wanted, std::size_t count) {
    clear(wanted, count);
    const std::size_t longest = always_read + entries_per_search * count;
    add_by_depth<Listing::None>(row, factor_, longest);
    if (factor_.longest_row > longest) search(row, wanted, count, longest);
  }
  /// A row of the factor that is no longer is never searched.
  static constexpr std::size_t always_read = 64;

  /// Copies one lane of these columns' sums. Those of each entry are `stride` after those of the one before.
  void read(const Ordinal* columns, std::size_t count, std::size_t lane, T* to, std::size_t stride) {
    const T* const sums = reinterpret_cast<const T*>(sums_.get()) + lane;
    for_each_sum(columns, count, stride, [=](std::size_t place, std::size_t j) { to[place] = sums[j * Lanes]; });
  }

  /// Moves all lanes of them, and leaves zeros.
  void take(const Ordinal* columns, std::size_t count, Sum* to) {
    for_each_sum(columns, count, factor_.width, [=, sums = sums_.get()](std::size_t place, std::size_t j) {
      to[place] = sums[j];
      sums[j] = Sum{};
    });
  }

  void clear(const Ordinal* columns, std::size_t count) {
    for_each_sum(columns, count, 0, [sums = sums_.get()](std::size_t /*place*/, std::size_t j) { sums[j] = Sum{}; });
  }

 private:
  enum class Mark : std::uint8_t { No, Yes };
  /// On a grid, where a row is like the one before, the branch is predicted and saves a sixth. On a mesh it costs more.
  enum class Listing { None, BranchFree, ByBranch };
  static constexpr std::size_t entries_per_search = 16;
  /// A block's rows that are multiplied in one pass. Their factors stay in registers.
  static constexpr std::size_t deepest = 3;

  template <class Visit>
  void for_each_sum(const Ordinal* columns, std::size_t count, std::size_t stride, const Visit& visit) const {
    const std::size_t width = factor_.width;
    for (std::size_t e = 0; width == 1 && e < count; ++e, stay_scalar()) visit(e * stride, columns[e]);
    for (std::size_t e = 0; width != 1 && e < count; ++e) {
      for (std::size_t c = 0; c < width; ++c, stay_scalar()) visit(e * stride + c, columns[e] * width + c);
    }
  }

  [[gnu::always_inline]] static void note(std::size_t j, Mark* marks, Ordinal* list, std::size_t& size) {
    list[size] = static_cast<Ordinal>(j);
    size += 1 - static_cast<std::size_t>(marks[j]);
    marks[j] = Mark::Yes;
  }

  std::size_t unmark(std::size_t size) {
    unrolled({0, size}, [marks = marks_.get(), list = list_](std::size_t e) { marks[list[e]] = Mark::No; });
    return size;
  }

  /// Adds what the rows of over `longest` entries have at the wanted columns, of which some may be given twice.
  void search(const Row& row, const Ordinal* wanted, std::size_t count, std::size_t longest) {
    std::size_t distinct = 0;
    for (std::size_t e = 0; e < count; ++e) note(wanted[e], marks_.get(), list_, distinct);
    unmark(distinct);
    const std::size_t taken_before = taken;
    std::array<typename I::Offset, 2> ends{};
    Factor<I, T> found = factor_;
    found.row_map = ends.data();
    const Ordinal only = 0;
    for (std::size_t p = 0; p < row.size; ++p) {
      const Span own = factor_.row(row.columns[p]);
      for (std::size_t e = 0; own.size() > longest && e < distinct; ++e) {
        const auto j = static_cast<std::size_t>(list_[e]);
        const Span hits = cut(factor_.entries, own, {j, j + 1});
        ends = {static_cast<typename I::Offset>(hits.begin), static_cast<typename I::Offset>(hits.end)};
        if (hits.size() != 0) add_by_depth<Listing::None>({1, &only, row.values + p * factor_.height}, found, SIZE_MAX);
      }
    }
    taken = taken_before;
  }

  template <Listing Lists>
  std::size_t add_by_depth(const Row& row, const Factor<I, T>& factor, std::size_t longest) {
    if (factor.area() == 1) return add_rows<Lists, 1, true>(row, factor, 0, longest);
    const std::size_t size = add_some<Lists>(row, factor, 0, longest);
    for (std::size_t first = deepest; first < factor.height; first += deepest)
      add_some<Listing::None>(row, factor, first, longest);
    return size;
  }

  template <Listing Lists>
  std::size_t add_some(const Row& row, const Factor<I, T>& factor, std::size_t first, std::size_t longest) {
    const std::size_t left = factor.height - first;
    if (left >= deepest) return add_rows<Lists, deepest, false>(row, factor, first, longest);
    return left == 2 ? add_rows<Lists, 2, false>(row, factor, first, longest)
                     : add_rows<Lists, 1, false>(row, factor, first, longest);
  }

  /// Multiplies `Depth` rows of each block, from the `first` on. Returns the columns that were not yet marked. Passing
  /// the row by value would load it in wider parts than it was just stored in, which stalls.
  template <Listing Lists, std::size_t Depth, bool IsPoint>
  [[gnu::noinline]] std::size_t add_rows(const Row& given, const Factor<I, T>& factor, std::size_t first,
                                         std::size_t longest) {
    constexpr std::size_t lookahead = 8;
    const Row row = given;
    const std::size_t height = IsPoint ? 1 : factor.height;
    const std::size_t width = IsPoint ? 1 : factor.width;
    const Pattern<I> b = factor;
    const T* const values = factor.values + first * width;
    Sum* const sums = sums_.get();
    [[maybe_unused]] Mark* const marks = Lists != Listing::None ? marks_.get() : nullptr;
    [[maybe_unused]] Ordinal* const list = list_;
    std::size_t size = 0;
    std::size_t asked = 0;
    for (std::size_t p = 0; p < row.size; ++p) {
      const std::size_t soon = b.row_map[row.columns[std::min(p + lookahead, row.size - 1)]];
      prefetch(b.entries + soon);
      prefetch(values + soon * height * width);
      const Span own = b.row(row.columns[p]);
      asked += own.size();
      if (Lists == Listing::None && own.size() > longest) continue;
      std::array<Sum, Depth> x;
      for (std::size_t d = 0; d < Depth; ++d) x[d] = row.values[p * height + first + d];
      const auto add_entry = [&](std::size_t q) {
        const std::size_t j = b.entries[q];
        if constexpr (Lists != Listing::None) {
          if (Lists == Listing::BranchFree || __builtin_expect(marks[j] == Mark::No, 0)) note(j, marks, list, size);
        }
        const T* const block = values + q * height * width;
        for (std::size_t c = 0; c < width; ++c, stay_scalar()) {
          Sum sum = sums[j * width + c];
          for (std::size_t d = 0; d < Depth; ++d) {
            if constexpr (Lanes == 1) {
              sum = add_product(PlusTimes<T>(), sum, x[d], block[d * width + c]);
            } else {
              sum += x[d] * block[d * width + c];
            }
          }
          sums[j * width + c] = sum;
        }
      };
      if constexpr (IsPoint) {
        unrolled(own, add_entry);
      } else {
        for (std::size_t q = own.begin; q < own.end; ++q) add_entry(q);
      }
    }
    if (first == 0) taken += asked;
    return size;
  }

  const Factor<I, T>& factor_;
  LazyArray<Sum> sums_;
  LazyArray<Mark> marks_;
  Ordinal* list_;
  /// Of the last row and of its product, and whether the row before had the same.
  std::array<std::size_t, 2> last_sizes_{};
  bool is_regular_ = false;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
