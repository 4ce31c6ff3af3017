#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"

#ifdef MSPGEMM_HAS_GRAPHBLAS
#include "graphblas.hpp"
#endif

namespace mspgemm::test {
namespace {

TEST(GraphBlas, AgreesWithEveryScheme) {
#ifdef MSPGEMM_HAS_GRAPHBLAS
  const Operands in = mixed_operands(61);
  const auto theirs = [&](GrB_Semiring semiring, const Options& options) {
    const peer::Matrix C = peer::new_matrix(GrB_FP64, in.M.numRows(), in.M.numCols());
    peer::check(GrB_mxm(C.get(), peer::import(in.M, true).get(), nullptr, semiring, peer::import(in.A, true).get(),
                        peer::import(in.B, true).get(), peer::describe(peer::Method::Any, complements(options)).get()));
    Reals c = empty(in.m.rows.size(), in.m.columns);
    peer::for_each_entry(C, [&](GrB_Index i, GrB_Index j, double value) { c.rows[i].emplace_back(j, value); });
    for (Reals::Row& row : c.rows) std::sort(row.begin(), row.end());
    return c;
  };
  for_each_scheme_and_mode([&](const Options& options) {
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), theirs(GrB_PLUS_TIMES_SEMIRING_FP64, options));
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, MinPlus<double>{}, options)),
              theirs(GrB_MIN_PLUS_SEMIRING_FP64, options));
  });
#else
  GTEST_SKIP() << "built without GraphBLAS";
#endif
}

}  // namespace
}  // namespace mspgemm::test
