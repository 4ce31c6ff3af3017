#pragma once

#include <algorithm>
#include <cstdint>
#include <mspgemm/accumulators/lane_block.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>
#include <mspgemm/execution/kokkos_shims.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/sparse/operand.hpp>

namespace mspgemm {

/// One bit for each column of each row of a dense block.
using BlockPattern = Kokkos::View<std::uint32_t*, Kokkos::HostSpace>;

/// A tall matrix of 8, 16, 24 or 32 columns, stored densely. Only the values that `pattern` marks are entries.
template <std::size_t Columns>
struct DenseBlock {
  BlockPattern pattern;
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): how Kokkos spells a fixed extent
  Kokkos::View<double* [Columns], Kokkos::LayoutRight, Kokkos::HostSpace> values;

  DenseBlock() = default;
  /// A block with no entries.
  explicit DenseBlock(std::size_t rows)
      : pattern("mspgemm::block::pattern", rows), values("mspgemm::block::values", rows) {}
};

inline namespace MSPGEMM_IMPL_ISA {

/// Y = mask .* (A·X) over plus-second: Y(i,c) sums the entries X(k,c) for which A(i,k) is stored. This is one step of a
/// search from `Columns` sources at once. Of the options, `mask`, `inputs` and `max_threads` apply.
template <class Space, class Matrix, std::size_t Columns>
DenseBlock<Columns> masked_block_product(const Space& space, const BlockPattern& mask, const Matrix& A,
                                         const DenseBlock<Columns>& X, const Options& options = {}) {
  static_assert(impl::is_crs_matrix<Matrix> && impl::is_on_host<Matrix>,
                "mspgemm: A must be a CrsMatrix in host memory");
  const impl::ProfilingRegion region("mspgemm::masked_block_product");
  const auto shape = [](const auto& view) { return impl::Shape{static_cast<std::int64_t>(view.extent(0)), Columns}; };
  impl::check_shapes(shape(mask), {A.numRows(), A.numCols()}, shape(X.values));
  if (X.pattern.extent(0) != X.values.extent(0)) impl::reject_operand("X", "its pattern and values differ in length");

  const impl::Executor executor = impl::make_executor(space, options.max_threads);
  impl::Operand<impl::IndicesFor<Matrix>> operand(executor, "A", A);
  if (options.inputs == Inputs::Check) operand.check(executor, false);

  const auto a = operand.pattern();
  // Left for the loop to clear, since Kokkos would take all the threads of its default instance for that.
  DenseBlock<Columns> Y;
  Y.pattern = BlockPattern(Kokkos::view_alloc(Kokkos::WithoutInitializing, "mspgemm::block::pattern"), a.rows);
  Y.values = decltype(Y.values)(Kokkos::view_alloc(Kokkos::WithoutInitializing, "mspgemm::block::values"), a.rows);
  const impl::isa::LaneSet flip = options.mask == MaskMode::Complement ? ~impl::isa::LaneSet{0} : 0;
  executor.for_ranges("mspgemm::product::block", a.rows, impl::row_grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      const impl::isa::LaneSet allowed = (mask(i) ^ flip) & (~impl::isa::LaneSet{0} >> (32 - Columns));
      std::fill_n(&Y.values(i, 0), Columns, 0.0);
      Y.pattern(i) = 0;
      if (allowed == 0) continue;
      Y.pattern(i) = impl::isa::LaneBlock<Columns>::pull(a.entries, a.row(i), allowed, X.pattern.data(),
                                                         X.values.data(), &Y.values(i, 0));
    }
  });
  return Y;
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm
