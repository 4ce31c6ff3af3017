#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <mspgemm/memory/limits.hpp>
#include <sstream>
#include <vector>

namespace mspgemm::impl {
namespace {

/// A file without a number, as with "max", sets no limit.
std::size_t read_limit(const std::string& path) {
  std::size_t bytes = 0;
  return std::ifstream(path) >> bytes ? std::min(bytes, no_limit) : no_limit;
}

/// This process's group: in the one hierarchy of version 2, or in that of version 1's memory controller.
std::string own_group(const std::string& root, bool is_unified) {
  std::ifstream groups(root + "/proc/self/cgroup");
  std::string number;
  std::string controllers;
  for (std::string path;
       std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    if (is_unified ? controllers.empty() : has_item(controllers, "memory")) return path;
  }
  return "";
}

/// The limit in one hierarchy, whose group `top` is mounted at `folder`. A container sees only such a part of it.
std::size_t hierarchy_bytes(const std::string& folder, const std::string& top, std::string group, bool is_unified) {
  if (top != "/") group = (group + "/").rfind(top + "/", 0) == 0 ? group.substr(top.size()) : "";
  std::size_t bytes = no_limit;
  for (group += '/'; !group.empty();) {
    group.erase(group.rfind('/'));
    const std::string prefix = folder + group + "/memory.";
    // Past `high`, a group is not ended but brought almost to a halt.
    bytes = is_unified ? std::min({bytes, read_limit(prefix + "max"), read_limit(prefix + "high")})
                       : std::min(bytes, read_limit(prefix + "limit_in_bytes"));
  }
  return bytes;
}

std::size_t resource_limit(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 ? std::min<rlim_t>(limit.rlim_cur, no_limit) : no_limit;
}

}  // namespace

std::size_t control_group_bytes(const std::string& root) {
  std::size_t bytes = no_limit;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // id, parent, device, top, folder, options..., "-", type, source, controllers
    std::istringstream words(line);
    const std::vector<std::string> fields{std::istream_iterator<std::string>(words), {}};
    const auto dash = std::find(fields.begin(), fields.end(), "-");
    if (dash - fields.begin() < 5 || fields.end() - dash < 4) continue;
    const bool is_unified = dash[1] == "cgroup2";
    if (!is_unified && !(dash[1] == "cgroup" && has_item(dash[3], "memory"))) continue;
    const std::string group = own_group(root, is_unified);
    if (group.rfind('/', 0) == 0)
      bytes = std::min(bytes, hierarchy_bytes(root + fields[4], fields[3], group, is_unified));
  }
  return bytes;
}

std::size_t ranks_on_node() {
  for (const char* name : {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE",
                           "PMI_LOCAL_SIZE", "PALS_LOCAL_SIZE", "SLURM_STEP_TASKS_PER_NODE"}) {
    // Slurm's is a list such as 4(x2),3, whose first count stands for every node.
    const char* const value = std::getenv(name);
    const long ranks = value != nullptr ? std::strtol(value, nullptr, 10) : 0;
    if (ranks > 0) return ranks;
  }
  return 1;
}

std::size_t address_space_bytes() { return std::min(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)); }

std::size_t free_address_space_bytes() {
  if (address_space_bytes() == no_limit) return no_limit;
  std::size_t mapped = 0;
  std::size_t data = 0;
  std::size_t other = 0;
  std::ifstream("/proc/self/statm") >> mapped >> other >> other >> other >> other >> data;
  const auto left = [](std::size_t limit, std::size_t pages) {
    return limit - std::min<std::size_t>(limit, pages * sysconf(_SC_PAGESIZE));
  };
  return std::min(left(resource_limit(RLIMIT_AS), mapped), left(resource_limit(RLIMIT_DATA), data));
}

}  // namespace mspgemm::impl
