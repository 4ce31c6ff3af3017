// The checks that stand between a broken bound and a wrong result must themselves be able to fail.

#include <mspgemm/execution/audit.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/sparse/select.hpp>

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

TEST(BoundsDeathTest, TheAuditFindsEachBoundThatIsOneTooSmall) {
  ASSERT_TRUE(impl::audits_plans());
  using Plan = impl::Plan<impl::Mixed>;
  const Operands in = mixed_operands(61);
  const impl::Executor executor = impl::make_executor(Space());
  const auto patterns = impl::Operands<impl::Mixed>(executor, in.M, in.A, in.B).patterns();
  const auto audit_after = [&](const std::function<void(Plan&)>& spoil) {
    Options options;
    options.algorithm = Algorithm::Hash;
    Plan plan = impl::make_plan(executor, patterns, nullptr,
                                impl::isa::make_request<PlusPair<int>, NoValue>(options, patterns, false));
    spoil(plan);
    impl::audit(plan, patterns);
  };
  audit_after([](Plan& /*plan*/) {});
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.bound; }), "the entries of C");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.task_bound; }), "a task's bound");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.tasks[0].bound; }), "a task's rows");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.limits.row; }), "a row of C");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.limits.mask; }), "a mask row");
  EXPECT_DEATH(audit_after([](Plan& plan) { plan.limits.hashed = 1; }), "a hash table");
  EXPECT_DEATH(audit_after([](Plan& plan) { plan.tasks.pop_back(); }), "rows in no task");
}

TEST(BoundsDeathTest, ATaskThatGivesTooMuchEndsTheProgram) {
  Options options;
  options.algorithm = Algorithm::Msa;
  const auto run_with_one_entry_too_few = [&] {
    impl::Context context(impl::make_executor(Space()), options);
    const Crs<double> I = pack(identity(4));
    const auto patterns = impl::Operands<impl::Mixed>(context.executor(), I, I, I).patterns();
    auto plan = impl::make_plan(context.executor(), patterns, nullptr,
                                impl::isa::make_request<PlusPair<std::int64_t>, NoValue>(options, patterns, true));
    --plan.tasks[0].bound;
    const NoValue* const none = nullptr;
    impl::isa::reduce(Space(), context,
                      impl::isa::make_problem(context, patterns, plan, PlusPair<std::int64_t>{}, none, none));
  };
  EXPECT_DEATH(run_with_one_entry_too_few(), "the entries of a task came to 4, and may be 3");
}

TEST(BoundsDeathTest, ASecondPhaseMustAgreeWithTheFirst) {
  impl::TaskSizes sizes(1);
  sizes.publish(0, 5);
  sizes.publish(0, 5);
  EXPECT_DEATH(sizes.publish(0, 4), "second phase came to 4, and may be 5");
}

TEST(BoundsDeathTest, ASelectionMustKeepToItsRoom) {
  const auto select = [](std::size_t length) {
    return impl::select_rows<Crs<double>>(
        impl::make_executor(Space()), 1, [](std::size_t /*i*/) { return 3; },
        [=](std::size_t /*i*/, int* out) { return std::fill_n(out, length, 0) - out; });
  };
  EXPECT_EQ(select(3).entries.extent(0), 3U);
  EXPECT_DEATH(select(4), "selected from some rows came to 4, and may be 3");
}

}  // namespace
}  // namespace mspgemm::test
