// What the library chooses on machines that are only described to it.

#include <cstdlib>
#include <mspgemm/masked_spgemm.hpp>

#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

std::vector<int> fast_nodes(const MadeUp& made_up) {
  const OnMachine on(made_up);
  std::vector<int> indices;
  for (const MemoryNode& memory : machine().memory_nodes) {
    if (memory.high_bandwidth) indices.push_back(memory.index);
  }
  return indices;
}

TEST(Topology, FindsHighBandwidthMemoryInEveryMode) {
  EXPECT_EQ(fast_nodes(haswell()), std::vector<int>());
  EXPECT_EQ(fast_nodes(knl_cache()), std::vector<int>());
  EXPECT_EQ(fast_nodes(knl_flat()), std::vector<int>{1});
  EXPECT_EQ(fast_nodes(knl_hybrid()), std::vector<int>{1});
  EXPECT_EQ(fast_nodes(knl_snc4()), (std::vector<int>{1, 3, 5, 7}));
  EXPECT_EQ(fast_nodes(xeon_max()), (std::vector<int>{1, 3}));
}

TEST(Topology, NamesOtherMemoryAndDoesNotCountIt) {
  const auto expect_kind = [](const char* subtype, const std::map<std::string, std::string>& infos, const char* kind) {
    // Without a subtype, the second node has four times the bandwidth.
    const OnMachine on({"pack:1 " + node(gib) + node(64 * gib) + "core:2 pu:1", 64 * gib, subtype, false, infos});
    const bool is_used = std::string(kind) == "hbm" || std::string(kind) == "ddr";
    EXPECT_STREQ(kind_name(machine().memory_nodes[0].kind), "ddr") << kind;
    EXPECT_STREQ(kind_name(machine().memory_nodes[1].kind), kind);
    EXPECT_EQ(machine().memory_nodes[1].high_bandwidth, std::string(kind) == "hbm");
    EXPECT_EQ(on.topology.memory_bytes(), is_used ? 65 * gib : gib) << kind;
  };
  expect_kind("DRAM", {}, "ddr");
  expect_kind("NVM", {}, "nvm");
  expect_kind("GPUMemory", {}, "gpu");
  expect_kind("CXL-DRAM", {}, "cxl");
  expect_kind("CXL-HBM", {}, "cxl");
  expect_kind("SPM", {}, "other");
  expect_kind(nullptr, {{"DAXDevice", "dax0.0"}, {"DAXType", "NVM"}}, "nvm");
  expect_kind(nullptr, {{"DAXDevice", "dax0.0"}, {"DAXParent", "ACPI0017:00/root0/decoder0.0/region0"}}, "cxl");
  expect_kind(nullptr, {{"DAXDevice", "dax0.0"}, {"DAXType", "SPM"}}, "hbm");
}

TEST(Topology, TakesTheUsersWordForTheFastNodes) {
  setenv("MSPGEMM_HBM_NODES", "0,2", 1);
  const std::vector<int> named = fast_nodes(knl_snc4());
  unsetenv("MSPGEMM_HBM_NODES");
  EXPECT_EQ(named, (std::vector<int>{0, 2}));
}

TEST(Tuning, FollowsTheCachesAndThreadsOfHaswell) {
  const impl::Tuning tuning = impl::tune(haswell().topology(), {}, 0);
  EXPECT_EQ(tuning.hardware_threads, 64U);
  EXPECT_EQ(tuning.l2, 128U << 10U);
  EXPECT_EQ(tuning.l3, 1280U << 10U);
  EXPECT_EQ(tuning.team_size, 1U);
}

TEST(Tuning, FollowsTheTilesAndMcdramOfKnl) {
  const impl::Tuning tuning = impl::tune(knl_flat().topology(), {}, 0);
  EXPECT_EQ(tuning.hardware_threads, 272U);
  EXPECT_EQ(tuning.l1, 8U << 10U);
  EXPECT_EQ(tuning.l2, 128U << 10U);
  EXPECT_EQ(tuning.l3, 0U);
  EXPECT_EQ(tuning.team_size, 4U);
  EXPECT_EQ(tuning.budget, 8 * gib);
  EXPECT_EQ(impl::tune(knl_hybrid().topology(), {}, 0).budget, 4 * gib);
  EXPECT_GT(impl::tune(knl_cache().topology(), {}, 0).budget, 8 * gib);
}

TEST(Tuning, EveryMachineGivesTheRightProduct) {
  const Operands in(random_rows(40, 3000, {1500, 5, 0, 30}, 1), random_rows(40, 150, {150, 1, 12}, 2),
                    random_rows(150, 3000, {200, 3}, 3));
  for (const MaskMode mode : {MaskMode::Keep, MaskMode::Complement}) {
    Options options;
    options.mask = mode;
    const Reals expected = reference(in.m, in.a, in.b, complements(options));
    for (const MadeUp& made_up : {haswell(), knl_cache(), knl_flat(), knl_snc4(), xeon_max()}) {
      const OnMachine machine(made_up);
      EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected) << made_up.layout;
    }
  }
}

}  // namespace
}  // namespace mspgemm::test
