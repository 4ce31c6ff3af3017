#include <mspgemm/masked_spgemm.hpp>

#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

TEST(BoundsDeathTest, TheAuditFindsEachBoundThatIsOneTooSmall) {
  ASSERT_TRUE(impl::audits_plans());
  using Plan = impl::Plan<impl::Index32Offset64>;
  const Operands in = mixed_operands(61);
  const impl::Executor executor = impl::make_executor(Space());
  const auto patterns =
      impl::InputMatrices<impl::Index32Offset64>(executor, in.M, in.A, in.B, impl::RowUse::Store).patterns();
  const auto audit_after = [&](const std::function<void(Plan&)>& spoil) {
    Options options;
    options.algorithm = Algorithm::Hash;
    Plan plan =
        impl::make_plan(executor, patterns, nullptr,
                        impl::isa::make_request<PlusPair<int>, NoValue>(options, patterns, impl::RowUse::Store));
    spoil(plan);
    impl::audit(plan, patterns);
  };
  audit_after([](Plan& /*plan*/) {});
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.bound; }), "the entries of C");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.task_bound; }), "a task's bound");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.task_rows; }), "the rows of a task");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.tasks[0].bound; }), "a task's rows");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.limits.row; }), "a row of C");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.limits.mask; }), "a mask row");
  EXPECT_DEATH(audit_after([](Plan& plan) { plan.limits.hashed = 1; }), "a hash table");
  EXPECT_DEATH(audit_after([](Plan& plan) { plan.tasks.pop_back(); }), "rows in no task");
  EXPECT_DEATH(audit_after([](Plan& plan) { --plan.limits.products[index_of(impl::Choice::Named)]; }),
               "the products of a row");
}

}  // namespace
}  // namespace mspgemm::test
