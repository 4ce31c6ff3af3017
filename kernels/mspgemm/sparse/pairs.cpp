#include <mspgemm/sparse/pairs.hpp>
#include <mspgemm/sparse/structure.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <numeric>
#include <stdexcept>

namespace mspgemm::impl {
// Named, since GCC warns of a lambda in a template that captures a type of an anonymous namespace.
inline namespace of_pairs {

/// What `list_terms` may still spend, in entries that it reads in order.
class Allowance {
 public:
  /// Going to a row, and sorting an entry of one.
  static constexpr std::size_t per_row = 64;
  static constexpr std::size_t per_sorted = 32;

  /// A whole product checks every entry and plans every row, and has all threads for that.
  template <class I>
  explicit Allowance(const Patterns<I>& given)
      : left_(32768 + (given.a.size + given.b_size()) / 2 + 8 * given.a.rows) {}

  bool covers(std::size_t cost) const { return cost <= left_; }
  bool spend(std::size_t cost) { return covers(cost) && (left_ -= cost, true); }

 private:
  std::size_t left_;
};

/// A row of an unchecked pattern, in the order of its columns.
template <class I>
class OrderedRow {
 public:
  const typename I::Ordinal* columns = nullptr;
  std::size_t size = 0;

  bool load(const Pattern<I>& pattern, std::size_t i, Allowance& allowance) {
    const std::optional<Span> row = valid_row(pattern, i);
    if (!row || !allowance.spend(Allowance::per_row + row->size())) return false;
    first_ = row->begin;
    columns = pattern.entries + first_;
    size = row->size();
    order_.clear();
    if (ascend(columns, {0, size})) return true;
    if (!allowance.spend(Allowance::per_sorted * size)) return false;
    order_.resize(size);
    std::iota(order_.begin(), order_.end(), 0);
    std::sort(order_.begin(), order_.end(), [&](std::size_t p, std::size_t q) { return columns[p] < columns[q]; });
    sorted_.resize(size);
    std::transform(order_.begin(), order_.end(), sorted_.begin(), [&](std::size_t p) { return columns[p]; });
    columns = sorted_.data();
    return ascend(columns, {0, size});
  }

  std::size_t position(std::size_t e) const { return first_ + (order_.empty() ? e : order_[e]); }

 private:
  std::size_t first_ = 0;
  std::vector<std::size_t> order_;
  std::vector<typename I::Ordinal> sorted_;
};

}  // namespace of_pairs

void check_pairs(const Pairs& pairs, Shape shape, const char* matrix) {
  if (pairs.rows.size != pairs.columns.size) {
    throw std::invalid_argument("the two lists of the pairs have " + std::to_string(pairs.rows.size) + " and " +
                                std::to_string(pairs.columns.size) + " items, but must be equally long");
  }
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    const std::int64_t i = pairs.rows[n];
    const std::int64_t j = pairs.columns[n];
    if (i >= 0 && i < shape.rows && j >= 0 && j < shape.columns) continue;
    throw std::invalid_argument("pair " + std::to_string(n) + " is (" + std::to_string(i) + ", " + std::to_string(j) +
                                "), which is out of range: " + matrix + " is " + describe(shape));
  }
}

template <class I>
PairPattern<I> pattern_of_pairs(const Executor& executor, const Pairs& pairs, Shape shape) {
  using Ordinal = typename I::Ordinal;
  using Offset = typename I::Offset;
  const std::size_t count = pairs.size();
  if (count > static_cast<std::size_t>(highest<Ordinal>))
    throw std::overflow_error("there are " + std::to_string(count) + " pairs, too many for the ordinal type of A");
  // A pattern with a row for each pair and an entry at its row. Its transpose lists the pairs of each row.
  Structure<I> list{{count, static_cast<std::size_t>(shape.rows)}};
  Offset* const starts = list.allocate_rows(executor);
  Ordinal* const items = list.allocate_entries(executor, count);
  starts[0] = 0;
  executor.each("mspgemm::pairs::list", count, [=](std::size_t n) {
    starts[n + 1] = static_cast<Offset>(n + 1);
    items[n] = static_cast<Ordinal>(pairs.rows[n]);
  });
  const Transpose<I> by_rows = transpose(executor, list.pattern());
  const Ordinal* const owners = by_rows.entries;
  executor.each("mspgemm::pairs::gather", count,
                [=](std::size_t p) { items[p] = static_cast<Ordinal>(pairs.columns[owners[p]]); });

  const Pattern<I> unsorted{by_rows.rows, static_cast<std::size_t>(shape.columns), count, by_rows.row_map, items};
  PairPattern<I> sorted{sort_rows(executor, unsorted), list.own_row_map};
  const Offset* const groups = sorted.groups.data();
  executor.each("mspgemm::pairs::place", sorted.size, [=, sources = sorted.sources.data()](std::size_t p) {
    const Span group = groups != nullptr ? Span{groups[p], groups[p + 1]} : Span{p, p + 1};
    for (std::size_t s = group.begin; s < group.end; ++s) starts[owners[sources[s]]] = static_cast<Offset>(p);
  });
  return sorted;
}

template <class I>
std::optional<PairTerms> list_terms(const Patterns<I>& given, const Pairs& pairs) {
  Allowance allowance(given);
  if (!allowance.covers(2 * Allowance::per_row * pairs.size())) return {};
  PairTerms terms;
  OrderedRow<I> x;
  OrderedRow<I> y;
  const auto add = [&](std::size_t e, std::size_t q) { terms.in_a.push_back(x.position(e)), terms.in_b.push_back(q); };
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    const auto j = static_cast<typename I::Ordinal>(pairs.columns[n]);
    if (!x.load(given.a, pairs.rows[n], allowance)) return {};
    if (given.bt.exists()) {
      if (!y.load(given.bt, j, allowance)) return {};
      for_each_common(x.columns, {0, x.size}, y.columns, {0, y.size},
                      [&](std::size_t e, std::size_t f) { add(e, y.position(f)); });
    } else if (given.b.exists()) {
      for (std::size_t e = 0; e < x.size; ++e) {
        const std::optional<Span> row = valid_row(given.b, x.columns[e]);
        if (!row || !allowance.spend(Allowance::per_row + row->size())) return {};
        const auto* const first = given.b.entries + row->begin;
        const auto hits = std::count(first, first + row->size(), j);
        if (hits > 1) return {};
        if (hits == 1) add(e, std::find(first, first + row->size(), j) - given.b.entries);
      }
    } else {
      if (!allowance.spend(Allowance::per_sorted * x.size)) return {};
      for (std::size_t e = 0; e < x.size; ++e) add(e, x.columns[e]);
    }
    terms.starts.push_back(terms.in_a.size());
  }
  return terms;
}

MSPGEMM_IMPL_INSTANTIATE(pattern_of_pairs);
MSPGEMM_IMPL_INSTANTIATE(list_terms);

}  // namespace mspgemm::impl
