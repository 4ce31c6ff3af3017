#pragma once

#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>
#include <optional>
#include <string>
#include <vector>

namespace mspgemm::impl {

struct Shape {
  std::int64_t rows = 0;
  std::int64_t columns = 0;
};

/// An operand's shape, counted in blocks, and that of each block.
struct Sizes {
  const char* name;
  Shape shape;
  Shape block{1, 1};
};

std::string describe(Shape shape);

[[noreturn]] void reject_operand(const char* operand, const std::string& cause);

/// Throws std::invalid_argument unless M .* (A·B) is defined for these shapes. Returns its columns.
std::size_t check_shapes(Shape mask, Shape a, Shape b, const char* mask_name = "the mask M");

/// The same for a product of several factors, which may have blocks, and for its mask or result if it has one. Returns
/// the product's sizes.
Sizes check_factors(const std::vector<Sizes>& factors, const std::optional<Sizes>& result = {});

/// Throws std::invalid_argument if there are too few values for the entries.
void check_value_count(const char* operand, std::size_t entries, std::size_t values, Shape block = {1, 1});

/// Throws std::invalid_argument unless a matrix of this shape can be a graph.
void check_square(const char* operand, Shape shape);

/// What is known of a pattern's rows: that they ascend; that none has a column twice; or neither.
enum class RowOrder { Sorted, Distinct, Unknown };

/// Throws std::invalid_argument, naming the operand and the place, for a bad row map or column index. It looks for
/// repeats only in unsorted rows of up to `longest` entries.
template <class I>
RowOrder check_order(const Executor& executor, const char* operand, const Pattern<I>& pattern, std::size_t longest);

/// The same, but it returns only whether every row is sorted and free of repeats.
template <class I>
bool check_pattern(const Executor& executor, const char* operand, const Pattern<I>& pattern) {
  return check_order(executor, operand, pattern, 0) == RowOrder::Sorted;
}

/// The same for a matrix that is written in place, which must not have a column twice in a row.
template <class I>
bool check_result_pattern(const Executor& executor, const char* operand, const Pattern<I>& pattern);

/// Whether these rows of a valid pattern are sorted and free of repeats.
template <class I>
bool are_sorted(const Pattern<I>& pattern, Span rows);

/// A 64-bit hash of a pattern's arrays. It reads no index through another, so the pattern need not be valid.
template <class I>
std::uint64_t fingerprint(const Executor& executor, const Pattern<I>& pattern);

}  // namespace mspgemm::impl
