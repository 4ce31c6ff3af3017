#pragma once

// Masked products of a sparse pattern with a dense block: one step of a search from several sources at once.

#include <mspgemm/accumulators/lane_block.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/sparse/input_matrix.hpp>
#include <mspgemm/transposed.hpp>

namespace mspgemm {

/// One bit for each column of each row of a dense block.
using BlockPattern = Kokkos::View<std::uint32_t*, Kokkos::HostSpace>;
template <std::size_t Columns>  // NOLINTNEXTLINE(modernize-avoid-c-arrays): how Kokkos spells a fixed extent
using BlockValues = Kokkos::View<double* [Columns], Kokkos::LayoutRight, Kokkos::HostSpace>;

/// A tall matrix of 8, 16, 24 or 32 columns, stored densely. Only the values that `pattern` marks are entries.
template <std::size_t Columns>
struct DenseBlock {
  BlockPattern pattern;
  BlockValues<Columns> values;

  DenseBlock() = default;
  /// A block with no entries.
  explicit DenseBlock(std::size_t rows)
      : pattern("mspgemm::block::pattern", rows), values("mspgemm::block::values", rows) {}
};

/// A block's pattern as a list. For n below `count`, `at(n)` gives a pair of a row's index and its bits.
template <class At>
struct ListedRows {
  std::size_t count;
  At at;
};
template <class At>
ListedRows(std::size_t, At) -> ListedRows<At>;

inline namespace MSPGEMM_IMPL_ISA {

/// Adds mask .* (A·X) over plus-second to `y`, on the calling thread, and checks nothing. Each listed row of the mask
/// pulls its terms, and then tells `reached(row, bits)` which columns got any. The mask is read some rows ahead of
/// that. `y` may be `x` if no entry of X is masked in. `each_term(n, p, values)`, if given, is told what entry p of A
/// adds to the n-th listed row, as a std::array.
template <std::size_t Columns, class At, class Matrix, class Reached, class EachTerm = std::nullptr_t>
void masked_block_product(const ListedRows<At>& mask, const Matrix& A, const BlockPattern& x_pattern,
                          const BlockValues<Columns>& x, const BlockValues<Columns>& y, const Reached& reached,
                          const EachTerm& each_term = nullptr) {
  impl::isa::pull_lanes<Columns>(impl::pattern_of(A), mask.count, mask.at, x_pattern.data(), x.data(), y.data(),
                                 reached, each_term);
}

/// The same, given A as `transposed(At)`. Each listed row of X pushes its terms, so a row may be `reached` many times.
template <std::size_t Columns, class At, class Matrix, class Reached>
void masked_block_product(const BlockPattern& mask, const impl::Transposed<Matrix>& A, const ListedRows<At>& x_pattern,
                          const BlockValues<Columns>& x, const BlockValues<Columns>& y, const Reached& reached) {
  const auto at = impl::pattern_of(A.matrix);
  for (std::size_t n = 0, count = x_pattern.count; n < count; ++n) {
    const auto [k, bits] = x_pattern.at(n);
    impl::isa::push_lanes<Columns>(at.entries, at.row(k), bits, &x(k, 0), mask.data(), y.data(), reached);
  }
}

/// Y = mask .* (A·X) over plus-second: Y(i,c) sums the entries X(k,c) for which A(i,k) is stored. Of the options,
/// `mask`, `inputs` and `max_threads` apply.
template <class Space, class Matrix, std::size_t Columns>
DenseBlock<Columns> masked_block_product(const Space& space, const BlockPattern& mask, const Matrix& A,
                                         const DenseBlock<Columns>& X, const Options& options = {}) {
  static_assert(impl::is_crs_matrix<Matrix> && impl::is_on_host<Matrix>, "mspgemm: A must be a host CrsMatrix");
  const impl::ProfilingRegion region("mspgemm::masked_block_product");
  const auto shape = [](const auto& view) { return impl::Shape{static_cast<std::int64_t>(view.extent(0)), Columns}; };
  impl::check_shapes(shape(mask), {A.numRows(), A.numCols()}, shape(X.values));
  if (X.pattern.extent(0) != X.values.extent(0)) impl::reject_operand("X", "its pattern and values differ in length");

  const impl::Executor executor = impl::make_executor(space, options.max_threads);
  impl::InputMatrix<impl::IndicesFor<Matrix>> input(executor, "A", A);
  if (options.inputs == Inputs::Check) input.check_and_sort(executor);

  // Left for the loop to clear, since Kokkos would take all the threads of its default instance for that.
  const std::size_t rows = mask.extent(0);
  DenseBlock<Columns> Y;
  Y.pattern = BlockPattern(Kokkos::view_alloc(Kokkos::WithoutInitializing, "mspgemm::block::pattern"), rows);
  Y.values = BlockValues<Columns>(Kokkos::view_alloc(Kokkos::WithoutInitializing, "mspgemm::block::values"), rows);
  constexpr std::uint32_t all = UINT32_MAX >> (32 - Columns);
  const std::uint32_t flip = options.mask == MaskMode::Complement ? all : 0;
  executor.for_ranges("mspgemm::product::block", rows, impl::row_grain, [&](std::size_t first, std::size_t last) {
    std::fill_n(&Y.pattern(first), last - first, 0);
    std::fill_n(&Y.values(first, 0), (last - first) * Columns, 0.0);
    const ListedRows allowed{last - first,
                             [&](std::size_t n) { return std::pair(first + n, (mask(first + n) ^ flip) & all); }};
    masked_block_product(allowed, input.structure.pattern(), X.pattern, X.values, Y.values,
                         [&](std::size_t i, std::uint32_t bits) { Y.pattern(i) = bits; });
  });
  return Y;
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm
