#pragma once

// What keeps a process from using all of its machine's memory.

#include <cstddef>
#include <limits>
#include <string>

namespace mspgemm::impl {

inline constexpr std::size_t no_limit = std::numeric_limits<std::ptrdiff_t>::max();

/// No process that runs at all is refused this much, so such a size is not worth a system call.
inline constexpr std::size_t always_affordable_bytes = std::size_t{1} << 20U;

inline bool has_item(const std::string& list, const std::string& item) {
  return ("," + list + ",").find("," + item + ",") != std::string::npos;
}

/// What a container or a batch system has set for this process and its siblings.
struct JobLimits {
  std::size_t bytes = no_limit;
  /// The processes of a parallel job on this machine, which share the memory.
  std::size_t ranks = 1;
};

/// The tightest limit of this process's control groups, of version 1 or 2, and of those above them.
/// `root` stands before every path, for tests.
std::size_t control_group_bytes(const std::string& root = "");

/// From the variables that MPI launchers and Slurm set.
std::size_t ranks_on_node();

/// The lesser of `ulimit -v` and `ulimit -d` as they are now, and what the process has left of them.
std::size_t address_space_bytes();
std::size_t free_address_space_bytes();

}  // namespace mspgemm::impl
