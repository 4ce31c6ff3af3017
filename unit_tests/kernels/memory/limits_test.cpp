#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/memory/placer.hpp>

#include "support/folder.hpp"
#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

/// The limit that is found in a made-up file system.
std::size_t group_limit(const std::map<std::string, std::string>& files) {
  const Folder root;
  for (const auto& [path, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root / path).parent_path());
    root.save(text, path);
  }
  return impl::control_group_bytes(root / "");
}

TEST(Limits, TheTightestGroupAboveAJobStepCountsInVersion2) {
  std::map<std::string, std::string> files = {
      {"proc/self/cgroup", "0::/slurm/job_7/step_0\n"},
      {"proc/self/mountinfo",
       "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n"},
      {"cg/slurm/job_7/step_0/memory.max", "max\n"},
      {"cg/slurm/job_8/memory.max", "1000\n"}};
  EXPECT_EQ(group_limit(files), impl::no_limit);
  files["cg/slurm/job_7/memory.max"] = "5000\n";
  files["cg/slurm/memory.max"] = "9000\n";
  EXPECT_EQ(group_limit(files), 5000U);
  files["cg/slurm/job_7/step_0/memory.high"] = "4000\n";
  EXPECT_EQ(group_limit(files), 4000U);
}

TEST(Limits, AContainerSeesItsOwnGroupAsTheTop) {
  EXPECT_EQ(group_limit({{"proc/self/cgroup", "0::/\n"},
                         {"proc/self/mountinfo", "30 22 0:26 / /cg ro - cgroup2 cgroup rw\n"},
                         {"cg/memory.max", "7000\n"}}),
            7000U);
  EXPECT_EQ(group_limit({{"proc/self/cgroup", "5:cpu,cpuacct:/other\n4:blkio,memory:/docker/ab/inner\n0::/\n"},
                         {"proc/self/mountinfo",
                          "31 22 0:27 / /cg/cpu ro - cgroup cgroup rw,cpu,cpuacct\n"
                          "32 22 0:28 /docker/ab /cg/memory ro - cgroup cgroup rw,blkio,memory\n"},
                         {"cg/cpu/memory.limit_in_bytes", "1\n"},
                         {"cg/memory/memory.limit_in_bytes", "9223372036854771712\n"},
                         {"cg/memory/inner/memory.limit_in_bytes", "6000\n"}}),
            6000U);
  EXPECT_EQ(group_limit({}), impl::no_limit);
}

TEST(Limits, BudgetsFollowARanksShareOfTheJob) {
  MadeUp machine = knl_flat();
  machine.limits = {8 * gib, 1};
  EXPECT_EQ(impl::tune(machine.topology(), {}, 0).budget, 2 * gib);
  machine.limits = {8 * gib, 4};
  EXPECT_EQ(impl::tune(machine.topology(), {}, 0).budget, gib / 2);
  EXPECT_EQ(machine.topology().memory_bytes(), 8 * gib);

  machine.limits = {impl::no_limit, 4};
  const impl::Topology shared = machine.topology();
  EXPECT_EQ(impl::tune(shared, {}, 0).budget, 2 * gib);
  EXPECT_EQ(impl::Placer(shared, Memory::Auto).reserve(5 * gib), impl::MemoryKind::Ddr);
}

TEST(Limits, AResultLargerThanTheJobsLimitIsRefused) {
  const Operands in(empty(2000, 2000), random_rows(2000, 1, {1}, 1), random_rows(1, 2000, {2000}, 2));
  MadeUp made_up = haswell();
  made_up.limits.bytes = 40000000;
  const OnMachine machine(made_up);
  Options options;
  options.mask = MaskMode::Complement;
  EXPECT_TRUE(throws<OutOfMemory>([&] { masked_spgemm(in.M, in.A, in.B, options); }, {"may use 40000000 bytes"}));
}

}  // namespace
}  // namespace mspgemm::test
