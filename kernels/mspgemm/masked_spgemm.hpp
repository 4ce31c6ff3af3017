#pragma once

// The masked sparse product C = M .* (A·B). This header brings in the whole of the kernels' interface.
//
// Each call here has the form `call([space,] [handle,] M, A, B [, semiring] [, options])`.
//
// - The space is an execution space instance that can read the operands; by default that of A.
// - A handle keeps the checks and the plan for later calls on the same patterns.
// - M is a CrsMatrix, `weighted()` of one, a StaticCrsGraph or `no_mask`.
// - A may be `transposed(At)`, and B `transposed(Bt)`.
// - The semiring is plus-times by default.
//
// They throw std::invalid_argument for bad operands or options, OutOfMemory, and Stopped.

#include <mspgemm/best.hpp>
#include <mspgemm/calls/masked_call.hpp>
#include <mspgemm/destinations/best_rows.hpp>
#include <mspgemm/destinations/column_sums.hpp>
#include <mspgemm/destinations/new_matrix.hpp>
#include <mspgemm/destinations/row_sums.hpp>
#include <mspgemm/destinations/total.hpp>
#include <mspgemm/errors.hpp>
#include <mspgemm/handle.hpp>
#include <mspgemm/masked_gemm.hpp>
#include <mspgemm/masked_spgemm_into.hpp>
#include <mspgemm/no_mask.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/semirings.hpp>
#include <mspgemm/spgemm.hpp>
#include <mspgemm/transposed.hpp>
#include <mspgemm/version.hpp>
#include <mspgemm/weighted.hpp>
#include <mspgemm/workspace.hpp>

namespace mspgemm {
inline namespace MSPGEMM_IMPL_CALLS {

/// C = M .* (A·B). C(i,j) exists exactly when the mask allows it and some k has both A(i,k) and B(k,j) stored. C has
/// sorted rows, the semiring's value type and the index types of A. Throws std::overflow_error if C does not fit those.
/// This call takes block matrices too, and C is then of A's kind.
MSPGEMM_IMPL_MASKED_CALL(masked_spgemm, impl::isa::NewMatrix)

/// `masked_spgemm_top(M, A, B, best)` is that product with only the best entries of each row, which hold their scores.
/// The others are never stored.
MSPGEMM_IMPL_MASKED_CALL_WITH(masked_spgemm_top, impl::isa::BestRows, (class T, class Score, ),
                              (const Best<T, Score>& best, ), (, best))

/// The semiring's sum of the entries of M .* (A·B), without building it; `semiring.zero()` if there are none.
MSPGEMM_IMPL_MASKED_CALL(masked_spgemm_reduce, impl::isa::Total)

/// The same for each row, as a Kokkos::View.
MSPGEMM_IMPL_MASKED_CALL(masked_spgemm_reduce_rows, impl::isa::RowSums)

/// The same for each column.
MSPGEMM_IMPL_MASKED_CALL(masked_spgemm_reduce_columns, impl::isa::ColumnSums)

}  // namespace MSPGEMM_IMPL_CALLS
}  // namespace mspgemm
