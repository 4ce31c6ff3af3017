#include <atomic>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/row_order.hpp>
#include <mspgemm/sparse/sort_columns.hpp>
#include <mspgemm/support/random.hpp>
#include <numeric>
#include <vector>

namespace mspgemm::impl {
namespace {

/// Some short rows. Each entry is compared with its neighbours, as far as the longest row reaches.
class RowBatch {
 public:
  /// Ranking and std::sort take about as long on a row of this length, with AVX2.
  static constexpr std::size_t longest_row = 160;

  /// Takes the first of `rows` that fit, and returns their number: 0 if the very first is too long.
  template <class I>
  std::size_t take(const Pattern<I> pattern, Span rows) {
    const std::size_t first = pattern.row_map[rows.begin];
    std::size_t i = rows.begin;
    std::size_t size = 0;
    std::size_t longest = 0;
    for (; i < rows.end && size < usual_size && pattern.row(i).size() <= longest_row; ++i) {
      const std::size_t length = pattern.row(i).size();
      for (std::size_t l = 0; l == 0 || l < length; l += Simd::width) {
        Simd::store(&earlier_[size + l], Simd::counting_from(static_cast<std::int32_t>(l)));
        Simd::store(&later_[size + l], Simd::load(&counting_down[longest_row - length + l]));
      }
      size += length;
      longest = std::max(longest, length);
    }
    size_ = size, longest_ = longest;
    Simd::store(&earlier_[size], Simd::splat(0));
    Simd::store(&later_[size], Simd::splat(0));
    // Spare lanes and neighbours on either side are read, though they count for nothing.
    std::fill_n(&keys_[longest_row - longest], longest, 0);
    std::fill_n(std::copy_n(pattern.entries + first, size, &keys_[longest_row]), longest + Simd::width, 0);
    return i - rows.begin;
  }

  /// Calls `move(from, to)` for each entry. Equal columns keep their order.
  template <class Move>
  void sort(const Move& move) {
    for (std::size_t e = 0; e < size_; e += Simd::width) {
      const std::int32_t* const own = &keys_[longest_row + e];
      const Simd::Vector keys = Simd::load(own);
      const Simd::Vector earlier = Simd::load(&earlier_[e]);
      const Simd::Vector later = Simd::load(&later_[e]);
      Simd::Vector forward = Simd::counting_from(static_cast<std::int32_t>(e));
      Simd::Vector back = Simd::splat(0);
      for (std::size_t d = 1; d < longest_; ++d) {
        const Simd::Vector between = Simd::splat(counting_down[longest_row - d]);
        forward = Simd::increment(forward, Simd::less(Simd::load(own + d), keys) & Simd::less(between, later));
        back = Simd::increment(back, Simd::less(keys, Simd::load(own - d)) & Simd::less(between, earlier));
      }
      Simd::store(&later_[e], forward);
      Simd::store(&earlier_[e], back);
    }
    for (std::size_t e = 0, size = size_; e < size; ++e, stay_scalar()) move(e, later_[e] - earlier_[e]);
  }

 private:
  using Simd = isa::Simd;
  static constexpr std::size_t usual_size = 256;
  static constexpr std::size_t room = usual_size + longest_row + Simd::width;
  static constexpr auto counting_down = [] {
    std::array<std::int32_t, longest_row + Simd::width> numbers{};
    for (std::size_t n = 0; n < longest_row; ++n) numbers[n] = static_cast<std::int32_t>(longest_row - 1 - n);
    return numbers;
  }();

  std::size_t size_ = 0;
  std::size_t longest_ = 0;
  std::array<std::int32_t, room + 2 * longest_row> keys_;
  /// How many entries each has before it in its row, and after it.
  std::array<std::int32_t, room> earlier_;
  std::array<std::int32_t, room> later_;
};

template <class I>
void sort_long_row(const Pattern<I>& pattern, Span row, typename I::Ordinal* columns, typename I::Offset* sources,
                   bool may_allocate) {
  const auto sort = [&](auto* items, const auto& key) {
    using Item = std::decay_t<decltype(*items)>;
    if (may_allocate) return sort_by(items, row.size(), std::vector<Item>(row.size()).data(), key);
    std::sort(items, items + row.size(), [&](Item x, Item y) { return key(x) < key(y); });
  };
  if (sources == nullptr) {
    std::copy_n(pattern.entries + row.begin, row.size(), columns);
    return sort(columns, [](auto column) { return column; });
  }
  const auto column_at = [given = pattern.entries](std::size_t p) { return given[p]; };
  std::iota(sources, sources + row.size(), static_cast<typename I::Offset>(row.begin));
  sort(sources, column_at);
  std::transform(sources, sources + row.size(), columns, column_at);
}

}  // namespace

template <class I>
void order_rows(const Pattern<I>& pattern, Span rows, typename I::Ordinal* columns, typename I::Offset* sources,
                bool may_allocate) {
  RowBatch batch;
  while (rows.size() != 0) {
    const Span row = pattern.row(rows.begin);
    const std::size_t count = pattern.columns <= INT32_MAX ? batch.take(pattern, rows) : 0;
    if (count == 0) {
      sort_long_row(pattern, row, columns, sources, may_allocate);
    } else {
      batch.sort([=, given = pattern.entries + row.begin](std::size_t from, std::size_t to) {
        columns[to] = given[from];
        if (sources != nullptr) sources[to] = static_cast<typename I::Offset>(row.begin + from);
      });
    }
    rows.begin += std::max<std::size_t>(count, 1);
    const std::size_t size = pattern.row_map[rows.begin] - row.begin;
    columns += size;
    if (sources != nullptr) sources += size;
  }
}

template <class I>
std::optional<Structure<I>> sort_distinct(const Executor& executor, const Pattern<I>& pattern, bool with_sources) {
  Structure<I> sorted{pattern};
  auto* const columns = sorted.allocate_entries(executor, pattern.size);
  if (with_sources) sorted.sources = {"mspgemm::sort::sources", pattern.size};
  std::atomic<bool> is_distinct{true};
  const std::size_t shares = divide_up(pattern.size, light_grain);
  executor.for_each("mspgemm::sort::rank_rows", shares, [&](std::size_t share) {
    if (!is_distinct) return;
    const Span rows = rows_of_share(pattern, share, shares);
    const std::size_t first = pattern.row_map[rows.begin];
    order_rows(pattern, rows, columns + first, with_sources ? sorted.sources.data() + first : nullptr, true);
    if (!are_sorted(sorted.pattern(), rows)) is_distinct = false;
  });
  return is_distinct ? std::optional(sorted) : std::nullopt;
}

template <class I>
bool has_repeats(const Pattern<I>& pattern, Span rows) {
  constexpr unsigned slot_bits = 11;
  constexpr std::size_t longest_hashed = 256;
  // The position after an entry. Those of earlier rows count as empty slots, so the table is never cleared.
  std::array<typename I::Offset, std::size_t{1} << slot_bits> ends{};
  const auto* const entries = pattern.entries;
  for (std::size_t i = rows.begin; i < rows.end; ++i) {
    const Span row = pattern.row(i);
    if (row.size() > longest_hashed) {
      std::vector<typename I::Ordinal> sorted(row.size());
      order_rows<I>(pattern, {i, i + 1}, sorted.data(), nullptr, true);
      if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end()) return true;
      continue;
    }
    for (std::size_t p = row.begin; p < row.end; ++p) {
      std::size_t slot = static_cast<std::uint64_t>(entries[p]) * golden_gamma >> (64 - slot_bits);
      for (; __builtin_expect(ends[slot] > row.begin, 0); slot = (slot + 1) % ends.size()) {
        if (entries[ends[slot] - 1] == entries[p]) return true;
      }
      ends[slot] = static_cast<typename I::Offset>(p + 1);
    }
  }
  return false;
}

template <class I>
std::size_t longest_row_of(const Executor& executor, const Pattern<I>& pattern) {
  std::vector<typename I::Offset> longest(divide_up(pattern.rows, light_grain) + 1);
  executor.for_ranges("mspgemm::plan::long_rows", pattern.rows, light_grain, [&](std::size_t first, std::size_t last) {
    typename I::Offset own = 0;
    for (std::size_t i = first; i < last; ++i) own = std::max(own, pattern.row_map[i + 1] - pattern.row_map[i]);
    longest[first / light_grain] = own;
  });
  return *std::max_element(longest.begin(), longest.end());
}

MSPGEMM_IMPL_INSTANTIATE(order_rows);
MSPGEMM_IMPL_INSTANTIATE(sort_distinct);
MSPGEMM_IMPL_INSTANTIATE(has_repeats);
MSPGEMM_IMPL_INSTANTIATE(longest_row_of);

}  // namespace mspgemm::impl
