#pragma once

#include <string>
#include <vector>

namespace mspgemm::perf {

/// Products of one kind, by the names that `GraphShelf::product` takes.
struct Family {
  std::string name;
  std::vector<std::string> tuned;
  /// No price or threshold may be fitted on these.
  std::vector<std::string> held_out;
};

/// The products that applications run.
inline const std::vector<Family>& families() {
  static const std::vector<Family> all = {
      {"triangles",
       {"rmat:16@pair", "Enron@pair", "bcsstk33@pair", "Slashdot@pair"},
       {"wiki-Vote@pair", "smallworld:16:24@pair"}},
      {"support",
       {"square:Enron@pair", "square:Slashdot@pair", "square:bcsstk33@pair"},
       {"square:facebook@pair", "square:caida@pair"}},
      {"weighted",
       {"square:Enron", "square:HepPh@min", "square:mesh:40"},
       {"square:wiki-Vote@min", "square:smallworld:16:24"}},
      {"two-hops",
       {"!square:Enron@pair", "!square:mesh:40", "!square:luxembourg@min", "!square:Gnutella"},
       {"!square:HepPh@min", "!square:bcsstk33@pair"}},
      {"frontier",
       {"frontier:Enron@first", "frontier:Slashdot@or", "frontier:luxembourg@first"},
       {"frontier:Gnutella@or", "frontier:mesh:40@first"}},
      {"solver", {"smoothed(70,1)", "factors(70,1)", "smoothed(30,3)"}, {"uneven(50,1)", "factors(20,3)"}},
      {"similarity", {"words(20000,120)", "neighbours:Enron"}, {"words(50000,30)", "neighbours:facebook"}},
      {"small", {"small(100)", "small(1000)"}, {"small(300)", "small(3000)"}},
      {"roads",
       {"square:luxembourg@pair", "square:luxembourg"},
       {"square:roads:400000@pair", "!square:roads:400000@pair"}},
      {"stencils",
       {"smoothed:grid5:1000", "factors:grid5:1000", "factors:grid7:100"},
       {"smoothed:grid7:100", "factors:bordered:200"}},
      {"meshes",
       {"smoothed:triangles:400000", "factors:tetrahedra:100000"},
       {"factors:triangles:400000", "smoothed:tetrahedra:100000"}}};
  return all;
}

}  // namespace mspgemm::perf
