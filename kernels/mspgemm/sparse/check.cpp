#include <algorithm>
#include <array>
#include <atomic>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/row_order.hpp>
#include <mspgemm/support/random.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace mspgemm::impl {
namespace {

// The parallel pass only notices a fault. This finds the first, so the message does not depend on the threads.
template <class I>
[[noreturn]] void reject_first_fault(const char* operand, const Pattern<I>& pattern) {
  for (std::size_t i = 0; i < pattern.rows; ++i) {
    const Span row = pattern.row(i);
    if (row.end < row.begin || row.end > pattern.size) {
      using Signed = std::make_signed_t<typename I::Offset>;
      reject_operand(operand, "the row map gives row " + std::to_string(i) + " the entries from " +
                                  std::to_string(row.begin) + " to " + std::to_string(static_cast<Signed>(row.end)) +
                                  ", of " + std::to_string(pattern.size));
    }
    for (std::size_t p = row.begin; p < row.end; ++p) {
      if (static_cast<std::size_t>(pattern.entries[p]) < pattern.columns) continue;
      reject_operand(operand, "row " + std::to_string(i) + " has column index " + std::to_string(pattern.entries[p]) +
                                  " (entry " + std::to_string(p) + "), but there are " +
                                  std::to_string(pattern.columns) + " columns");
    }
  }
  reject_operand(operand, "it changed while it was being checked");
}

enum Verdict : unsigned { Canonical = 0, Unsorted = 1, Invalid = 2, MayRepeat = 4 };

// Rows are sorted if the entries descend only where a row starts. Counting both needs no loop per row.
template <class I>
Verdict check_rows(const Pattern<I>& pattern, std::size_t first, std::size_t last) {
  using Unsigned = std::make_unsigned_t<typename I::Ordinal>;
  const auto* entries = pattern.entries;
  const Span all{pattern.row_map[first], pattern.row_map[last]};
  unsigned backwards = 0;
  for (std::size_t i = first; i < last; ++i) backwards |= pattern.row_map[i + 1] < pattern.row_map[i] ? 1U : 0U;
  if (backwards != 0 || all.end > pattern.size) return Verdict::Invalid;
  if (all.size() == 0) return Verdict::Canonical;

  auto largest = static_cast<Unsigned>(entries[all.begin]);
  std::size_t descents = 0;
  for (std::size_t p = all.begin + 1; p < all.end; ++p) {
    largest = std::max(largest, static_cast<Unsigned>(entries[p]));
    descents += entries[p] <= entries[p - 1] ? 1 : 0;
  }
  if (largest >= pattern.columns) return Verdict::Invalid;
  if (descents >= last - first) return Verdict::Unsorted;
  for (std::size_t i = first + 1; i < last; ++i) {
    const Span row = pattern.row(i);
    if (row.begin > all.begin && row.begin < all.end) {
      descents -= static_cast<std::size_t>(row.size() != 0) & (entries[row.begin] <= entries[row.begin - 1] ? 1U : 0U);
    }
    stay_scalar();
  }
  return descents == 0 ? Verdict::Canonical : Verdict::Unsorted;
}

// Black, Halevi, Krawczyk, Krovetz and Rogaway's NH in each block, which needs only 32-bit factors and so vectorises.
// It keeps up with the memory, where mixing each index would take as long as a replayed product.
std::uint64_t hash_words(const Executor& executor, const void* data, std::size_t bytes) {
  using Word [[gnu::may_alias]] = std::uint32_t;
  constexpr std::size_t block = 1024;
  constexpr std::size_t half = block / 2;
  static constexpr std::array<std::uint32_t, block> keys = [] {
    std::array<std::uint32_t, block> drawn{};
    for (std::size_t w = 0; w < block; ++w) drawn[w] = static_cast<std::uint32_t>(random_bits(0, w));
    return drawn;
  }();
  const auto* const words = static_cast<const Word*>(data);
  const std::size_t size = bytes / sizeof(Word);
  const auto hash_blocks = [&](std::size_t first, std::size_t last) {
    std::uint64_t total = 0;
    for (std::size_t b = first; b < last; ++b) {
      const Word* const x = words + b * block;
      std::uint64_t sum = 0;
      for (std::size_t w = 0; w < half; ++w) sum += std::uint64_t{x[w] + keys[w]} * (x[half + w] + keys[half + w]);
      total += random_bits(b, sum);
    }
    return total;
  };
  std::uint64_t total = executor.sum("mspgemm::check::fingerprint", size / block, light_grain / block, hash_blocks);
  for (std::size_t w = size / block * block; w < size; ++w) total += mix(w * golden_gamma + words[w]);
  return total;
}

}  // namespace

std::string describe(Shape shape) { return std::to_string(shape.rows) + "x" + std::to_string(shape.columns); }

void reject_operand(const char* operand, const std::string& cause) {
  throw std::invalid_argument(std::string("operand ") + operand + ": " + cause);
}

std::size_t check_shapes(Shape mask, Shape a, Shape b, const char* mask_name) {
  if (mask.columns < 0 || a.columns < 0 || b.rows < 0 || b.columns < 0) {
    throw std::invalid_argument("a dimension is negative: M is " + describe(mask) + ", A is " + describe(a) +
                                " and B is " + describe(b));
  }
  if (a.columns != b.rows) {
    throw std::invalid_argument("A is " + describe(a) + " and B is " + describe(b) +
                                ", but A must have as many columns as B has rows");
  }
  if (mask.rows != a.rows || mask.columns != b.columns) {
    throw std::invalid_argument(mask_name + (" is " + describe(mask)) + ", but the product of A and B is " +
                                describe({a.rows, b.columns}));
  }
  return mask.columns;
}

Sizes check_factors(const std::vector<Sizes>& factors, const std::optional<Sizes>& result) {
  const auto text = [](const Sizes& sizes) {
    const bool is_points = sizes.block.rows == 1 && sizes.block.columns == 1;
    return sizes.name + (" is " + describe(sizes.shape)) + (is_points ? "" : " blocks of " + describe(sizes.block));
  };
  const auto refuse = [&](const Sizes& x, const char* between, const Sizes& y, const std::string& rule) {
    throw std::invalid_argument(text(x) + between + text(y) + rule);
  };
  for (auto own = factors.begin(); own != factors.end(); ++own) {
    if (own->shape.rows < 0 || own->shape.columns < 0 || own->block.rows < 1 || own->block.columns < 1)
      throw std::invalid_argument(text(*own) + ", but no dimension may be negative, and no block empty");
    if (own == factors.begin()) continue;
    const Sizes& left = own[-1];
    const std::string rule = left.name + std::string(" must have as many columns as ");
    if (left.block.columns != own->block.rows)
      refuse(left, " and ", *own,
             ", but the block sizes do not fit: a block of " + rule + "one of " + own->name + " has rows");
    if (left.shape.columns != own->shape.rows) refuse(left, " and ", *own, ", but " + rule + own->name + " has rows");
  }
  const Sizes product{"the product",
                      {factors.front().shape.rows, factors.back().shape.columns},
                      {factors.front().block.rows, factors.back().block.columns}};
  const auto differ = [](Shape x, Shape y) { return x.rows != y.rows || x.columns != y.columns; };
  if (result && differ(result->block, product.block))
    refuse(*result, ", but ", product, "; the block sizes must be equal");
  if (result && differ(result->shape, product.shape)) refuse(*result, ", but ", product, "");
  return product;
}

void check_value_count(const char* operand, std::size_t entries, std::size_t values, Shape block) {
  if (values / block.rows / block.columns >= entries) return;
  const std::string kind = block.rows == 1 && block.columns == 1 ? " entries" : " blocks of " + describe(block);
  reject_operand(operand, "it has " + std::to_string(entries) + kind + " but " + std::to_string(values) + " values");
}

void check_square(const char* operand, Shape shape) {
  if (shape.rows == shape.columns) return;
  reject_operand(operand, "it is " + describe(shape) + ", but a graph needs a square matrix");
}

template <class I>
RowOrder check_order(const Executor& executor, const char* operand, const Pattern<I>& pattern, std::size_t longest) {
  if (pattern.row_map[0] != 0 || pattern.row_map[pattern.rows] != pattern.size) {
    reject_operand(operand, "the row map runs from " + std::to_string(pattern.row_map[0]) + " to " +
                                std::to_string(pattern.row_map[pattern.rows]) + ", but must run from 0 to the " +
                                std::to_string(pattern.size) + " entries");
  }
  std::atomic<unsigned> faults{0};
  executor.for_ranges("mspgemm::check::rows", pattern.rows, 2 * row_grain, [&](std::size_t first, std::size_t last) {
    unsigned found = check_rows(pattern, first, last);
    if (found == Verdict::Unsorted) {
      std::size_t own = 0;
      for (std::size_t i = first; i < last; ++i) own = std::max(own, pattern.row(i).size());
      if (own > longest || has_repeats(pattern, {first, last})) found |= Verdict::MayRepeat;
    }
    if ((found & ~faults) != 0) faults |= found;
  });
  if ((faults & Verdict::Invalid) != 0) reject_first_fault(operand, pattern);
  return faults == 0 ? RowOrder::Sorted : faults == Verdict::Unsorted ? RowOrder::Distinct : RowOrder::Unknown;
}

template <class I>
bool check_result_pattern(const Executor& executor, const char* operand, const Pattern<I>& pattern) {
  const RowOrder order = check_order(executor, operand, pattern, SIZE_MAX);
  if (order != RowOrder::Unknown) return order == RowOrder::Sorted;
  std::vector<typename I::Ordinal> row;
  for (std::size_t i = 0; i < pattern.rows; ++i) {
    row.resize(pattern.row(i).size());
    order_rows<I>(pattern, {i, i + 1}, row.data(), nullptr, true);
    if (const auto twice = std::adjacent_find(row.begin(), row.end()); twice != row.end())
      reject_operand(operand, "row " + std::to_string(i) + " has column " + std::to_string(*twice) + " twice");
  }
  reject_operand(operand, "it changed while it was being checked");
}

template <class I>
bool are_sorted(const Pattern<I>& pattern, Span rows) {
  return check_rows(pattern, rows.begin, rows.end) == Verdict::Canonical;
}

template <class I>
std::uint64_t fingerprint(const Executor& executor, const Pattern<I>& pattern) {
  return mix(hash_words(executor, pattern.row_map, (pattern.rows + 1) * sizeof(*pattern.row_map))) +
         hash_words(executor, pattern.entries, pattern.size * sizeof(*pattern.entries));
}

MSPGEMM_IMPL_INSTANTIATE(check_order);
MSPGEMM_IMPL_INSTANTIATE(check_result_pattern);
MSPGEMM_IMPL_INSTANTIATE(are_sorted);
MSPGEMM_IMPL_INSTANTIATE(fingerprint);

}  // namespace mspgemm::impl
