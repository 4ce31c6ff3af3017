#pragma once

#include <string>

#include "race.hpp"

namespace mspgemm::perf {

/// An R-MAT edge list in the temporary folder, removed with this object, and the ways to load it. It has 200 MB of
/// numbers, or 20 million edges between names.
class EdgeFile {
 public:
  explicit EdgeFile(std::uint64_t seed, bool has_names = false);
  ~EdgeFile();
  EdgeFile(const EdgeFile&) = delete;
  EdgeFile& operator=(const EdgeFile&) = delete;

  /// Ours, and a `std::ifstream >>` loop.
  Runners readers() const;
  /// The same, each followed by building the sorted simple graph; the loop with `std::sort`.
  Runners preparers() const;
  /// Ours, and that loop with a `std::unordered_map` that numbers the names.
  Runners name_readers() const;

 private:
  std::string path_;
};

}  // namespace mspgemm::perf
