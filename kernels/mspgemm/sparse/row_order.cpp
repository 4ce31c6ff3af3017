#include <atomic>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/row_order.hpp>
#include <mspgemm/sparse/sort_columns.hpp>
#include <numeric>
#include <vector>

namespace mspgemm::impl {
namespace {

/// Some short rows. Each entry is compared with its neighbours, as far as the longest row reaches.
class RowBatch {
 public:
  /// Ranking and std::sort take about as long on a row of this length, with AVX2.
  static constexpr std::size_t longest_row = 160;

  /// Takes the first of `rows` that fit, for `sort` too if it `Sorts`, and returns their number: 0 if the very first is
  /// too long.
  template <bool Sorts, class I>
  std::size_t take(const Pattern<I> pattern, Span rows) {
    const std::size_t first = pattern.row_map[rows.begin];
    std::size_t i = rows.begin;
    std::size_t size = 0;
    std::size_t longest = 0;
    for (; i < rows.end && size < usual_size && pattern.row(i).size() <= longest_row; ++i) {
      const std::size_t length = pattern.row(i).size();
      for (std::size_t l = 0; l == 0 || l < length; l += Simd::width) {
        if (Sorts) Simd::store(&earlier_[size + l], Simd::counting_from(static_cast<std::int32_t>(l)));
        Simd::store(&later_[size + l], Simd::load(&counting_down[longest_row - length + l]));
      }
      size += length;
      longest = std::max(longest, length);
    }
    size_ = size, longest_ = longest;
    Simd::store(&earlier_[size], Simd::splat(0));
    Simd::store(&later_[size], Simd::splat(0));
    std::copy_n(pattern.entries + first, size, &keys_[longest_row]);
    return i - rows.begin;
  }

  bool has_repeats() const {
    Simd::Lanes repeated = Simd::first(0);
    for (std::size_t e = 0; e < size_; e += Simd::width) {
      const std::int32_t* const own = &keys_[longest_row + e];
      const Simd::Vector keys = Simd::load(own);
      const Simd::Vector later = Simd::load(&later_[e]);
      for (std::size_t d = 1; d < longest_; ++d)
        repeated |=
            Simd::equal(Simd::load(own + d), keys) & Simd::less(Simd::splat(counting_down[longest_row - d]), later);
    }
    return Simd::bits(repeated) != 0;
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
  std::array<std::int32_t, room + 2 * longest_row> keys_{};
  /// How many entries each has before it in its row, and after it.
  std::array<std::int32_t, room> earlier_;
  std::array<std::int32_t, room> later_;
};

/// Calls `on_batch(batch, rows)` for short rows, and `on_row(i)` for each of the others. Returns whether all returned
/// true.
template <bool Sorts, class I, class OnBatch, class OnRow>
bool all_of_rows(const Pattern<I>& pattern, Span rows, const OnBatch& on_batch, const OnRow& on_row) {
  RowBatch batch;
  bool holds = true;
  for (std::size_t count = 0; rows.size() != 0; rows.begin += std::max<std::size_t>(count, 1)) {
    count = pattern.columns <= INT32_MAX ? batch.take<Sorts>(pattern, rows) : 0;
    holds &= count != 0 ? on_batch(batch, Span{rows.begin, rows.begin + count}) : on_row(rows.begin);
  }
  return holds;
}

}  // namespace

template <class I>
bool order_rows(const Pattern<I>& pattern, Span rows, typename I::Ordinal* columns, typename I::Offset* sources,
                bool may_allocate) {
  using Offset = typename I::Offset;
  const std::size_t first = pattern.row_map[rows.begin];
  const auto* const given = pattern.entries;
  const auto on_batch = [=](RowBatch& batch, Span some) {
    const std::size_t start = pattern.row_map[some.begin];
    const bool is_distinct = !batch.has_repeats();
    batch.sort([=](std::size_t from, std::size_t to) {
      columns[start - first + to] = given[start + from];
      if (sources != nullptr) sources[start - first + to] = static_cast<Offset>(start + from);
    });
    return is_distinct;
  };
  const auto on_row = [=](std::size_t i) {
    const Span row = pattern.row(i);
    auto* const own = columns + (row.begin - first);
    const auto sort = [&](auto* items, const auto& key) {
      using Item = std::decay_t<decltype(*items)>;
      if (may_allocate) return sort_by(items, row.size(), std::vector<Item>(row.size()).data(), key);
      std::sort(items, items + row.size(), [&](Item x, Item y) { return key(x) < key(y); });
    };
    if (sources == nullptr) {
      std::copy_n(given + row.begin, row.size(), own);
      sort(own, [](auto column) { return column; });
    } else {
      Offset* const order = sources + (row.begin - first);
      std::iota(order, order + row.size(), static_cast<Offset>(row.begin));
      sort(order, [given](std::size_t p) { return given[p]; });
      std::transform(order, order + row.size(), own, [given](std::size_t p) { return given[p]; });
    }
    return std::adjacent_find(own, own + row.size()) == own + row.size();
  };
  return all_of_rows<true>(pattern, rows, on_batch, on_row);
}

template <class I>
std::optional<Structure<I>> sort_distinct(const Executor& executor, const Pattern<I>& pattern, bool with_sources) {
  Structure<I> sorted{pattern};
  auto* const columns = sorted.allocate_entries(executor, pattern.size);
  if (with_sources) sorted.sources = {"mspgemm::sort::sources", pattern.size};
  std::atomic<bool> is_distinct{true};
  const std::size_t shares = divide_up(pattern.size, light_grain);
  executor.for_each("mspgemm::sort::rank_rows", shares, [&](std::size_t share) {
    const Span rows = rows_of_share(pattern, share, shares);
    const std::size_t first = pattern.row_map[rows.begin];
    auto* const sources = with_sources ? sorted.sources.data() + first : nullptr;
    if (is_distinct && !order_rows(pattern, rows, columns + first, sources, true)) is_distinct = false;
  });
  return is_distinct ? std::optional(sorted) : std::nullopt;
}

template <class I>
bool has_repeats(const Pattern<I>& pattern, Span rows) {
  const auto is_distinct = [&](std::size_t i) {
    return order_rows<I>(pattern, {i, i + 1}, std::vector<typename I::Ordinal>(pattern.row(i).size()).data(), nullptr,
                         true);
  };
  return !all_of_rows<false>(
      pattern, rows, [](const RowBatch& batch, Span /*rows*/) { return !batch.has_repeats(); }, is_distinct);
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
