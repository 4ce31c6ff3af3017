#include "delaunay.hpp"

#include <algorithm>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>

#ifdef MSPGEMM_HAS_QHULL
#include <libqhull_r/libqhull_r.h>
#endif

namespace mspgemm::perf {

std::optional<std::vector<std::vector<std::int32_t>>> delaunay_neighbours([[maybe_unused]] Points points) {
#ifdef MSPGEMM_HAS_QHULL
  const auto release = [](qhT* state) {
    int pieces = 0;
    int bytes = 0;
    qh_freeqhull(state, 0);
    qh_memfreeshort(state, &pieces, &bytes);
  };
  qhT state;
  qh_zero(&state, stderr);
  const std::unique_ptr<qhT, decltype(release)> qh(&state, release);
  std::vector<std::vector<std::int32_t>> neighbours(points.coordinates.size() / points.axes);
  // A Delaunay mesh of simplices only, with the lifted coordinate scaled for precision.
  std::string options = "qhull d Qt Qbb";
  if (qh_new_qhull(qh.get(), static_cast<int>(points.axes), static_cast<int>(neighbours.size()),
                   points.coordinates.data(), 0, options.data(), nullptr, stderr) != 0)
    throw std::runtime_error("Qhull could not mesh " + std::to_string(neighbours.size()) + " points");

  for (const facetT* facet = qh->facet_list; facet->next != nullptr; facet = facet->next) {
    if (facet->upperdelaunay != 0) continue;
    const auto corner = [&](std::size_t c) {
      return qh_pointid(qh.get(), static_cast<vertexT*>(*SETelemaddr_(facet->vertices, c, void))->point);
    };
    for (std::size_t u = 0; u <= points.axes; ++u) {
      for (std::size_t v = 0; v <= points.axes; ++v) {
        if (u != v) neighbours[corner(u)].push_back(corner(v));
      }
    }
  }
  for (auto& row : neighbours) {
    std::sort(row.begin(), row.end());
    row.erase(std::unique(row.begin(), row.end()), row.end());
  }
  return neighbours;
#else
  std::fprintf(stderr, "skipped: this build has no Qhull, which makes the unstructured meshes\n");
  return std::nullopt;
#endif
}

}  // namespace mspgemm::perf
