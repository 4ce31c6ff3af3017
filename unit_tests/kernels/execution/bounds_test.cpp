// The checks that stand between a broken bound and a wrong result must themselves be able to fail.

#include <mspgemm/masked_spgemm.hpp>

#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

TEST(Bounds, AReductionGivesNoEntryForARowWithoutProducts) {
  // The lower triangle of separate triangles: two rows of three have a mask and entries of A, and one a product.
  for (const std::int64_t count : {15, 21, 100, 5000}) {
    Reals l{3 * count, {}};
    for (std::int64_t v = 0; v < 3 * count; v += 3) l.rows.insert(l.rows.end(), {{}, {{v, 1}}, {{v, 1}, {v + 1, 1}}});
    const Crs<double> L = pack(l);
    for (const impl::Choice choice : {impl::Choice::Registers, impl::Choice::Dense, impl::Choice::Filter}) {
      const impl::PreferredChoice preferred(choice);
      EXPECT_EQ(masked_spgemm_reduce(L, L, L, PlusPair<std::int64_t>{}), count) << name(choice);
    }
  }
}

TEST(BoundsDeathTest, ATaskThatGivesTooMuchEndsTheProgram) {
  Options options;
  options.algorithm = Algorithm::Msa;
  const auto run_with_one_entry_too_few = [&] {
    impl::CallResources call(impl::make_executor(Space()), options);
    const Crs<double> I = pack(identity(4));
    using Pairs = PlusPair<std::int64_t>;
    impl::isa::tuned::KeptProduct<impl::Index32Offset64> kept(typeid(Pairs),
                                                              {call.executor, I, I, I, impl::RowUse::Sum});
    const NoValue* const none = nullptr;
    kept.plan_for<Pairs>(call, none, none, false);
    --kept.plan.tasks[0].bound;
    impl::isa::tuned::Product product(Space(), call, kept.inputs, kept.plan, Pairs(), none, none);
    impl::isa::Total<Crs<double>, Pairs>()(product);
  };
  EXPECT_DEATH(run_with_one_entry_too_few(), "the entries of a task came to 4, and may be 3");
}

TEST(BoundsDeathTest, ASecondPhaseMustAgreeWithTheFirst) {
  impl::TaskOffsets offsets(2);
  EXPECT_FALSE(offsets.place(1, 7));
  EXPECT_EQ(offsets.place(0, 5), 0U);
  EXPECT_EQ(offsets.place(1, 7), 5U);
  EXPECT_DEATH(offsets.place(0, 4), "second phase came to 4, and may be 5");
}

}  // namespace
}  // namespace mspgemm::test
