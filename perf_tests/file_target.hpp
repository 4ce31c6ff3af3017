#pragma once

#include <string>

#include "race.hpp"

namespace mspgemm::perf {

/// A 200 MB R-MAT edge list in the temporary folder, removed with this object, and the ways to load it.
class EdgeFile {
 public:
  explicit EdgeFile(std::uint64_t seed);
  ~EdgeFile();
  EdgeFile(const EdgeFile&) = delete;
  EdgeFile& operator=(const EdgeFile&) = delete;

  /// Ours, and a `std::ifstream >>` loop.
  Runners readers() const;
  /// The same, each followed by building the sorted simple graph; the loop with `std::sort`.
  Runners preparers() const;

 private:
  std::string path_;
};

}  // namespace mspgemm::perf
