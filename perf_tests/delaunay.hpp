#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace mspgemm::perf {

struct Points {
  std::size_t axes;
  /// Those of the first point, then of the second, and so on.
  std::vector<double> coordinates;
};

/// Each point's neighbours in the Delaunay mesh, sorted. None if the build has no Qhull.
std::optional<std::vector<std::vector<std::int32_t>>> delaunay_neighbours(Points points);

}  // namespace mspgemm::perf
