// What would hold the product back on a Knights Landing. Its tasks are timed on one thread through Kokkos Tools' hooks,
// and then replayed for many workers. That is a simulation: it knows nothing of memory bandwidth or of shared cores.

#include <hwloc.h>

#include <chrono>
#include <cstdio>
#include <mspgemm/memory/topology.hpp>
#include <numeric>
#include <queue>

#include "record.hpp"
#include "runners.hpp"

namespace mspgemm::perf {
namespace {

/// 34 tiles of two cores and one L2, with so many threads a core.
impl::Topology knights_landing(int threads_per_core) {
  const std::string layout =
      "pack:1 [numa(memory=96GB)] l2:34(size=1048576) l1d:2(size=32768) core:1 pu:" + std::to_string(threads_per_core);
  hwloc_topology_t handle = nullptr;
  hwloc_topology_init(&handle);
  const std::shared_ptr<hwloc_topology> owner(handle, hwloc_topology_destroy);
  char* buffer = nullptr;
  int length = 0;
  if (hwloc_topology_set_synthetic(handle, layout.c_str()) != 0 || hwloc_topology_load(handle) != 0 ||
      hwloc_topology_export_xmlbuffer(handle, &buffer, &length, 0) != 0)
    throw std::runtime_error("hwloc cannot make up " + layout);
  const std::string xml = buffer;
  hwloc_free_xmlbuffer(handle, buffer);
  return impl::Topology::from_xml(xml, false);
}

struct Kernel {
  std::string label;
  std::vector<double> tasks;

  /// Workers draw the tasks in order. Where rows are delivered in order too, a worker whose buffer is full waits for
  /// all earlier tasks.
  double replay(int workers) const {
    constexpr std::size_t most_waiting = 16;
    const bool is_ordered =
        label.find("product::numeric") != std::string::npos || label.find("product::symbolic") != std::string::npos;
    using Worker = std::pair<double, int>;
    std::priority_queue<Worker, std::vector<Worker>, std::greater<>> idle;
    for (int w = 0; w < workers; ++w) idle.emplace(0, w);
    std::vector<std::deque<double>> deliveries(workers);
    double all_ended = 0;
    for (const double seconds : tasks) {
      auto [now, w] = idle.top();
      idle.pop();
      std::deque<double>& waiting = deliveries[w];
      while (!waiting.empty() && waiting.front() <= now) waiting.pop_front();
      if (is_ordered && waiting.size() > most_waiting) now = waiting.back();
      waiting.push_back(all_ended = std::max(all_ended, now + seconds));
      idle.emplace(now + seconds, w);
    }
    return all_ended;
  }
};

/// The times of one call.
struct Trace {
  double outside = 0;
  std::vector<Kernel> kernels;

  double replay(int workers) const {
    return std::accumulate(kernels.begin(), kernels.end(), outside,
                           [=](double sum, const Kernel& k) { return sum + k.replay(workers); });
  }

  /// Takes the least of each time from a second trace of the same call, since one interrupted task would hold up all.
  void take_least(const Trace& other) {
    outside = std::min(outside, other.outside);
    for (std::size_t k = 0; k < kernels.size(); ++k) {
      for (std::size_t t = 0; t < kernels[k].tasks.size(); ++t)
        kernels[k].tasks[t] = std::min(kernels[k].tasks[t], other.kernels.at(k).tasks.at(t));
    }
  }
};

class Tracer : impl::Scoped {
 public:
  static Trace trace(const Runner& runner) {
    Tracer tracer;
    const Outcome kept = runner.run();
    tracer.trace_.outside += tracer.lap();
    return tracer.trace_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Tracer() {
    current = this;
    listen(
        [](const char* label, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
          current->trace_.outside += current->lap();
          current->trace_.kernels.push_back({label, {}});
        },
        [](std::uint64_t /*id*/) { current->end_task(); }, [](const char* /*label*/) { current->end_task(); });
    lap();
  }
  ~Tracer() { listen(nullptr, nullptr, nullptr); }

  static void listen(void (*begin)(const char*, std::uint32_t, std::uint64_t*), void (*end)(std::uint64_t),
                     void (*task)(const char*)) {
    namespace tools = Kokkos::Tools::Experimental;
    tools::set_begin_parallel_for_callback(begin);
    tools::set_begin_parallel_reduce_callback(begin);
    tools::set_begin_parallel_scan_callback(begin);
    tools::set_end_parallel_for_callback(end);
    tools::set_end_parallel_reduce_callback(end);
    tools::set_end_parallel_scan_callback(end);
    tools::set_profile_event_callback(task);
  }

  double lap() {
    const Clock::time_point before = std::exchange(last_, Clock::now());
    return std::chrono::duration<double>(last_ - before).count();
  }
  void end_task() { trace_.kernels.back().tasks.push_back(lap()); }

  static inline Tracer* current = nullptr;
  Trace trace_;
  Clock::time_point last_;
};

Trace trace_for(const Runner& runner, int threads, int repeats) {
  const impl::PretendedThreads pretended(threads);
  Trace trace = Tracer::trace(runner);
  for (int turn = 0; turn < repeats; ++turn) trace.take_least(Tracer::trace(runner));
  return trace;
}

}  // namespace

void run_scaling(const Settings& settings) {
  constexpr int cores = 68;
  const std::vector<std::string> usual = {"rmat:19@pair",       "square:rmat:16@pair",    "square:mesh:80",
                                          "!square:Enron@pair", "frontier:rmat:18@first", "smoothed(100,1)",
                                          "words(100000,120)"};
  Record record(settings, "scaling");
  const GraphShelf shelf(settings.graphs, settings.seed);
  std::printf("%-24s %13s %9s   simulated speed-up, with the kernel that takes longest\n", "input", "one thread ms",
              "outside %");
  for (const std::string& input : settings.inputs.empty() ? usual : settings.inputs) {
    const auto product = shelf.product(input);
    if (!product) {
      std::printf("%-24s skipped: no such file in --graphs\n", input.c_str());
      continue;
    }
    Scheme scheme = automatic();
    scheme.options.team_size = 1;
    const Runner runner = our_product(*product, scheme);
    const Trace alone = trace_for(runner, 1, settings.repeats);
    std::vector<Lap> laps{{"one thread", alone.replay(1)}, {"outside kernels", alone.outside}};
    std::printf("%-24s %13.2f %9.2f", input.c_str(), 1e3 * laps[0].seconds, 100 * alone.outside / laps[0].seconds);
    for (const int workers : {cores, 4 * cores}) {
      const impl::Topology machine = knights_landing(workers / cores);
      const impl::Topology::Substitute substitute(machine);
      const Trace trace = trace_for(runner, workers, settings.repeats);
      laps.push_back({"simulated on " + std::to_string(workers), trace.replay(workers)});
      Lap longest{"outside", trace.outside};
      for (const Kernel& kernel : trace.kernels) {
        if (kernel.replay(workers) > longest.seconds)
          longest = {kernel.label.substr(kernel.label.find("::") + 2), kernel.replay(workers)};
      }
      std::printf("   %3d: %5.1f (%s %.0f%%, outside %.0f%%)", workers, laps[0].seconds / laps.back().seconds,
                  longest.name.c_str(), 100 * longest.seconds / laps.back().seconds,
                  100 * trace.outside / laps.back().seconds);
    }
    std::printf("\n");
    record.add("scaling", input, 0, laps);
  }
}

}  // namespace mspgemm::perf
