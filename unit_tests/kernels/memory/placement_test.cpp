#include <fstream>
#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/memory/placer.hpp>
#include <mspgemm/placement.hpp>

#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

using impl::MemoryKind;

TEST(Placer, GivesFastMemoryToTheFirstRequestsThatFit) {
  const impl::Topology flat = knl_flat().topology();
  impl::Placer placer(flat, Memory::Auto);
  EXPECT_EQ(placer.reserve(8 * gib), MemoryKind::Hbm);
  EXPECT_EQ(placer.reserve(8 * gib), MemoryKind::Ddr);
  EXPECT_EQ(placer.reserve(6 * gib), MemoryKind::Hbm);
  EXPECT_EQ(placer.reserve(gib), MemoryKind::Ddr);
  EXPECT_EQ(impl::Placer(flat, Memory::Ddr).reserve(1), MemoryKind::Ddr);
  EXPECT_EQ(impl::Placer(flat, Memory::Hbm).reserve(99 * gib), MemoryKind::Hbm);
  EXPECT_EQ(impl::Placer(knl_cache().topology(), Memory::Auto).reserve(1), std::nullopt);
}

TEST(Placement, HbmOnAMachineWithoutItIsAnError) {
  const OnMachine machine(haswell());
  const Crs<double> I = pack(identity(2));
  Options options;
  options.memory = Memory::Hbm;
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(I, I, I, options); }, {"no MCDRAM or HBM"}));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { place(I, Memory::Hbm); }, {"no MCDRAM or HBM"}));
}

/// Real system calls, on a machine with the real node 0 and an invented node 999. Either may be labelled as HBM.
class RealBinding : public testing::Test {
 protected:
  static MadeUp with_fast_node(int index) {
    return {"pack:1 [numa(memory=" + std::to_string(2 * gib) + " indexes=0,999)] " + node(gib) + "core:2 pu:1",
            index == 0 ? 2 * gib : gib, "HBM", true};
  }

  void SetUp() override {
    const std::vector<char> pages(1 << 16, 1);
    const impl::Topology topology = with_fast_node(0).topology();
    Report::Residence residence;
    if (machine().memory_nodes.size() == 1 && topology.bind(pages.data(), pages.size(), MemoryKind::Hbm, false)) {
      topology.locate(pages.data(), pages.size(), residence);
    }
    if (residence.hbm_bytes == 0) {
      GTEST_SKIP() << "needs one memory node, and a system that lets a process bind and locate its pages";
    }
    EXPECT_NE(bound_mappings(), "");
    topology.unbind(pages.data(), pages.size());
  }

  /// The process's mappings that have a memory policy of their own.
  static std::string bound_mappings() {
    std::ifstream mappings("/proc/self/numa_maps");
    std::string bound;
    for (std::string line; std::getline(mappings, line);) {
      if (line.find(" default") == std::string::npos) bound += line + '\n';
    }
    return bound;
  }

  Report run() const {
    Report report;
    Options options;
    options.report = &report;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b));
    return report;
  }

  Operands in{random_rows(200, 400, {100}, 1), random_rows(200, 400, {10}, 2), random_rows(400, 400, {30}, 3)};
};

TEST_F(RealBinding, ReportsTheBytesOnTheNodeThatTookThem) {
  const OnMachine machine(with_fast_node(0));
  Report report = run();
  for (const char* part : {"accumulators", "B", "C"}) {
    EXPECT_GT(report.memory[part].hbm_bytes, 0U) << part;
    EXPECT_EQ(report.memory[part].ddr_bytes, 0U) << part;
  }
  EXPECT_EQ(place(in.B).hbm_bytes, in.b.size() * 12 + (in.b.rows.size() + 1) * 8);
  EXPECT_EQ(unpack(in.B), in.b);
}

TEST_F(RealBinding, EndsWithTheCallSoThatNoRecycledPageKeepsIt) {
  const OnMachine machine(with_fast_node(0));
  run();
  EXPECT_EQ(bound_mappings(), "");
  place(in.A);
  EXPECT_EQ(bound_mappings(), "");
}

TEST_F(RealBinding, IsToDdrAloneWhereTheOtherNodeIsNeitherKind) {
  // If the real node is non-volatile, only the invented one is left to choose, and the system refuses that.
  MadeUp made_up = with_fast_node(0);
  made_up.subtype = "NVM";
  EXPECT_FALSE(made_up.topology().bind(in.B.values.data(), in.b.size() * sizeof(double), MemoryKind::Ddr, false));
}

TEST_F(RealBinding, FallsBackWhenTheSystemRefuses) {
  const OnMachine machine(with_fast_node(999));
  ASSERT_FALSE(machine.topology.bind(in.B.values.data(), in.b.size() * sizeof(double), MemoryKind::Hbm, false));
  Report report = run();
  for (const char* part : {"accumulators", "B", "C"}) {
    EXPECT_EQ(report.memory[part].hbm_bytes, 0U) << part;
    EXPECT_GT(report.memory[part].ddr_bytes, 0U) << part;
  }
  EXPECT_EQ(place(in.B, Memory::Hbm).hbm_bytes, 0U);
}

}  // namespace
}  // namespace mspgemm::test
