#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/report.hpp>

#include "choice.hpp"
#include "runners.hpp"
#include "support/runtime.hpp"

namespace mspgemm::perf {
namespace {

/// The three applications, as the paper runs them, on any list of schemes.
class Applications {
 public:
  Applications(const Settings& settings, const char* experiment, std::vector<Scheme> schemes)
      : settings_(settings),
        shelf_(settings.graphs, settings.seed),
        record_(settings, experiment),
        schemes_(std::move(schemes)) {
    schemes_.insert(schemes_.begin(), automatic());
  }

  const GraphShelf& shelf() const { return shelf_; }

  /// Only the product is timed.
  void triangles(const std::string& name, int threads = 0) {
    const auto product = shelf_.product(name, true);
    if (!product) return;
    set_graphblas_threads(threads != 0 ? threads : cli::Runtime::threads());
    Runners runners;
    for (Scheme scheme : schemes_) {
      scheme.options.max_threads = threads;
      runners.push_back(our_product(*product, scheme));
    }
    run("triangles", name, 2 * static_cast<double>(product->products()), runners + graphblas_product(*product),
        threads);
  }

  /// Every scheme is credited with the flops of the paper's loop. `most_products` leaves out larger graphs.
  void ktruss(const std::string& name, double most_products) {
    const auto graph = shelf_.find(name);
    if (!graph) return;
    Report report;
    graph::Options counting = on_paper().options;
    counting.report = &report;
    graph::ktruss(graph::Space(), *graph, 5, counting);
    if (static_cast<double>(report.products) > most_products && !settings_.full) return;
    Runners runners;
    for (const Scheme& scheme : with_fast()) runners.push_back(our_ktruss(*graph, 5, scheme));
    run("ktruss", name, 2 * static_cast<double>(report.products), runners + graphblas_ktruss(*graph, 5, patience()));
  }

  void betweenness(const std::string& name, std::size_t batch) {
    const auto graph = shelf_.find(name);
    if (!graph) return;
    const auto sources = graph::sample_sources(*graph, batch, settings_.seed);
    Runners runners;
    for (const Scheme& scheme : with_fast()) {
      // The paper leaves these out as too slow. They stay in where the graph is small enough.
      const bool is_slow = scheme.options.algorithm == Algorithm::Mca || scheme.options.algorithm == Algorithm::Inner;
      if (!is_slow || graph->vertices() <= 10000) runners.push_back(our_betweenness(*graph, sources, scheme));
    }
    run("betweenness", name, static_cast<double>(sources.size() * graph->edges()),
        runners + graphblas_betweenness(*graph, sources, patience()));
  }

 private:
  static Scheme on_paper() {
    Scheme scheme = automatic();
    scheme.options.method = graph::Method::Paper;
    return scheme;
  }

  std::vector<Scheme> with_fast() const {
    std::vector<Scheme> schemes = schemes_;
    schemes[0] = on_paper();
    schemes.push_back({"fast", automatic().options});
    return schemes;
  }

  double patience() const { return settings_.full ? 3600 : 3; }

  void run(const char* application, const std::string& name, double work, const Runners& runners, int threads = 0) {
    const auto laps = race(runners, {settings_.repeats, settings_.full ? 10 : 0.05, 1e9, settings_.alone});
    record_.add(application, name, work, laps, threads);
    print_laps(std::string(application) + " " + name, laps);
  }

  const Settings& settings_;
  GraphShelf shelf_;
  Record record_;
  std::vector<Scheme> schemes_;
};

/// The schemes that the paper keeps in its scaling plots.
std::vector<Scheme> without_heaps() {
  std::vector<Scheme> schemes = paper_schemes({Phases::One});
  const auto is_heap = [](const Scheme& scheme) { return scheme.name.find("heap") != std::string::npos; };
  schemes.erase(std::remove_if(schemes.begin(), schemes.end(), is_heap), schemes.end());
  return schemes;
}

void vary_scale(const Settings& settings) {
  Applications applications(settings, "scale", without_heaps());
  for (int scale = 8; scale <= (settings.full ? 20 : 16); ++scale) {
    const std::string name = "rmat:" + std::to_string(scale);
    applications.triangles(name);
    if (settings.full || scale <= 13) applications.ktruss(name, 1e12);
    if (settings.full || scale <= 12) applications.betweenness(name, 512);
  }
}

void vary_threads(const Settings& settings) {
  Applications applications(settings, "threads", without_heaps());
  const int most = cli::Runtime::threads();
  for (int threads = 1; threads < 2 * most; threads *= 2)
    applications.triangles(settings.full ? "rmat:20" : "rmat:15", std::min(threads, most));
}

void profile(const Settings& settings) {
  Applications applications(settings, "profiles", paper_schemes({Phases::One, Phases::Two}));
  std::vector<std::string> names = applications.shelf().names();
  for (const char* generated : {"rmat:11", "er:13:16", "mesh:16", "smallworld:13:16"}) {
    if (!settings.full || applications.shelf().names().empty()) names.emplace_back(generated);
  }
  for (const std::string& name : names) {
    applications.triangles(name);
    applications.ktruss(name, 1.5e8);
    applications.betweenness(name, settings.full ? 512 : 8);
  }
}

void compare_with_kokkos_kernels(const Settings& settings) {
  Record record(settings, "kokkos");
  const GraphShelf shelf(settings.graphs, settings.seed);
  std::vector<std::string> names = shelf.names();
  names.insert(names.end(), {"rmat:14", settings.full ? "rmat:18" : "rmat:15", "mesh:40", "er(16,16,16)"});
  for (const std::string& name : names) {
    const auto product = shelf.product(name, false);
    if (!product) continue;
    const auto laps = race(Runners{our_product(*product, automatic())} + kokkos_kernels_product(*product),
                           {settings.repeats, settings.full ? 10 : 0.5});
    record.add("kokkos", name, 2 * static_cast<double>(product->products()), laps);
    print_laps(name, laps);
  }
}

}  // namespace

void run_paper(const Settings& settings) {
  if (settings.wants("heatmap")) {
    Record record(settings, "heatmap");
    print_score(
        score_auto(GraphShelf(settings.graphs, settings.seed), heat_map_cells(settings.full), settings, record, true));
  }
  if (settings.wants("scale")) vary_scale(settings);
  if (settings.wants("threads")) vary_threads(settings);
  if (settings.wants("profiles")) profile(settings);
  if (settings.wants("kokkos")) compare_with_kokkos_kernels(settings);
}

}  // namespace mspgemm::perf
