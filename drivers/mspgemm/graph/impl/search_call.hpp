#pragma once

#include <mspgemm/graph/impl/core.hpp>
#include <mspgemm/graph/impl/ordered_sum.hpp>
#include <mspgemm/memory/call_resources.hpp>

namespace mspgemm::impl {

/// The threads, memory and report of the searches from many sources.
class SearchCall {
 public:
  SearchCall(const graph::Space& space, const graph::Options& options, const char* simd)
      : tuning(tune(Topology::current(), options, Topology::current().share_bytes() / 8)),
        call_(make_executor(space, options.max_threads), options),
        options_(options) {
    call_.report.simd = simd;
    call_.report.budget_bytes = tuning.budget;
  }

  const Executor& executor() const { return call_.executor; }

  /// Adds up `make(layout).search(sources, count)` over groups of the sources, and hands over the report.
  template <class Make>
  std::vector<double> sum(const std::string& method, const Core& core, const Slots& slots,
                          const std::vector<Vertex>& sources, std::size_t group, const Make& make) {
    const std::size_t groups = divide_up(sources.size(), group);
    OrderedSum ordered(slots.size(), groups, options_);
    call_.b_arrays = {range_of(core.out.graph.entries)};
    call_.for_each_task("mspgemm::centrality::search", groups, tuning, 0, make, [&](auto& searcher, std::size_t g) {
      ordered.add(g, searcher.search(&sources[g * group], std::min(group, sources.size() - g * group)));
    });
    call_.report.accumulators[method].rows = sources.size();
    return call_.finish(ordered.take_total());
  }

  /// The searches' arrays are the whole working set, so they may take more than a product's accumulators.
  const Tuning tuning;

 private:
  CallResources call_;
  const graph::Options& options_;
};

}  // namespace mspgemm::impl
