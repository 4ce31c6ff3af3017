#include <algorithm>
#include <atomic>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/support/random.hpp>
#include <stdexcept>
#include <string>

namespace mspgemm::impl {
namespace {

std::string describe(Shape shape) { return std::to_string(shape.rows) + "x" + std::to_string(shape.columns); }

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

enum Verdict : unsigned { Canonical = 0, Unsorted = 1, Invalid = 2 };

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
  for (std::size_t i = first + 1; i < last; ++i) {
    const Span row = pattern.row(i);
    if (row.begin > all.begin && row.begin < all.end) {
      descents -= static_cast<std::size_t>(row.size() != 0) & (entries[row.begin] <= entries[row.begin - 1] ? 1U : 0U);
    }
    stay_scalar();
  }
  return descents == 0 ? Verdict::Canonical : Verdict::Unsorted;
}

template <class Item>
std::uint64_t hash_array(const Executor& executor, const Item* items, std::size_t size) {
  return executor.sum("mspgemm::check::fingerprint", size, light_grain, [&](std::size_t begin, std::size_t end) {
    std::uint64_t sum = 0;
    for (std::size_t p = begin; p < end; ++p) sum += mix(p * golden_gamma + static_cast<std::uint64_t>(items[p]));
    return sum;
  });
}

}  // namespace

void reject_operand(const char* operand, const std::string& cause) {
  throw std::invalid_argument(std::string("operand ") + operand + ": " + cause);
}

void check_shapes(Shape mask, Shape a, Shape b) {
  if (mask.columns < 0 || a.columns < 0 || b.rows < 0 || b.columns < 0) {
    throw std::invalid_argument("a dimension is negative: M is " + describe(mask) + ", A is " + describe(a) +
                                " and B is " + describe(b));
  }
  if (a.columns != b.rows) {
    throw std::invalid_argument("A is " + describe(a) + " and B is " + describe(b) +
                                ", but A must have as many columns as B has rows");
  }
  if (mask.rows != a.rows || mask.columns != b.columns) {
    throw std::invalid_argument("the mask M is " + describe(mask) + ", but the product of A and B is " +
                                describe({a.rows, b.columns}));
  }
}

void check_square(const char* operand, Shape shape) {
  if (shape.rows == shape.columns) return;
  reject_operand(operand, "it is " + describe(shape) + ", but a graph needs a square matrix");
}

template <class I>
bool check_pattern(const Executor& executor, const char* operand, const Pattern<I>& pattern) {
  if (pattern.row_map[0] != 0 || pattern.row_map[pattern.rows] != pattern.size) {
    reject_operand(operand, "the row map runs from " + std::to_string(pattern.row_map[0]) + " to " +
                                std::to_string(pattern.row_map[pattern.rows]) + ", but must run from 0 to the " +
                                std::to_string(pattern.size) + " entries");
  }
  std::atomic<unsigned> faults{0};
  executor.for_ranges("mspgemm::check::rows", pattern.rows, 2 * row_grain, [&](std::size_t first, std::size_t last) {
    if (const Verdict verdict = check_rows(pattern, first, last); verdict != Verdict::Canonical) faults |= verdict;
  });
  if ((faults & Verdict::Invalid) != 0) reject_first_fault(operand, pattern);
  return faults == 0;
}

template <class I>
std::uint64_t fingerprint(const Executor& executor, const Pattern<I>& pattern) {
  return mix(hash_array(executor, pattern.row_map, pattern.rows + 1)) +
         hash_array(executor, pattern.entries, pattern.size);
}

MSPGEMM_IMPL_INSTANTIATE(check_pattern);
MSPGEMM_IMPL_INSTANTIATE(fingerprint);

}  // namespace mspgemm::impl
