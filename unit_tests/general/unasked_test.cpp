// This file never sets Options::path, and so is compiled alone.

#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {

Options options_from_another_file();

namespace {

TEST(AFileThatSetsNoPath, HasNoGeneralPathOfItsOwn) {
  const Operands in = mixed_operands(1);
  const auto call = [&] {
    masked_spgemm_reduce(in.M, in.A, in.B, PlusPair<std::int64_t>{}, options_from_another_file());
  };
  EXPECT_TRUE(throws<std::invalid_argument>(call, {"Options::path", "<mspgemm/portable.hpp>"}));
}

// It is linked first, so the linker keeps this file's copy of the call for the other files too.
TEST(AFileThatSetsNoPath, SharesThatOfAFileWithTheSameCall) {
  const Operands in = mixed_operands(1);
  Report report;
  Options options = options_from_another_file();
  options.report = &report;
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b));
  EXPECT_EQ(report.path, Path::Portable);
}

}  // namespace
}  // namespace mspgemm::test
