#include "targets.hpp"

#include <cmath>
#include <cstdio>
#include <mspgemm/graph/betweenness.hpp>

#include "choice.hpp"
#include "file_target.hpp"
#include "runners.hpp"
#include "support/runtime.hpp"

namespace mspgemm::perf {
namespace {

using Names = std::vector<std::string>;

/// Races each target, and prints the other side's time over ours beside the ratio that is aimed at.
class Targets {
 public:
  explicit Targets(const Settings& settings)
      : settings_(settings), shelf_(settings.graphs, settings.seed), record_(settings, settings.file_name("targets")) {
    for (const Target& target : target::all) {
      if (wants(target)) std::printf("# %s: %s\n", target.name, target.title);
    }
    std::printf("%-11s %-26s %9s %9s %-16s %7s %6s %-6s %8s %8s %9s %9s\n", "", "input", "ours ms", "other ms", "other",
                "ratio", "target", "", "ours MiB", "other MiB", "check ms", "read ms");
  }

  /// The haswell target is about another build, so it runs only when it is named.
  bool wants(const Target& target) const {
    if (settings_.only.empty()) return std::string_view(target.name) != target::haswell.name;
    return settings_.wants(target.name) || settings_.wants(target.code);
  }

  void products(const Target& target, const Names& inputs, bool counts, double each, double mean) {
    Scheme checked = automatic();
    checked.name = "checked";
    checked.options.inputs = Inputs::Check;
    std::vector<double> ratios;
    for_products(target, inputs, counts, [&](const Product& p) {
      Runners ours{our_product(p, automatic())};
      if (each != 0) ours = ours + Runners{our_product(p, checked), read_rows_of_b(p)};
      ratios.push_back(row(target, p.name, run(target, p.name, ours + graphblas_product(p)), "graphblas", each));
    });
    if (mean != 0) mean_verdict(target, ratios, mean);
  }

  void sums() {
    for_products(target::triangles, {"rmat:18", "rmat:20"}, true, [&](const Product& p) {
      row(target::triangles, p.name,
          run(target::triangles, p.name, Runners{our_sum(p, automatic()), read_rows_of_b(p)} + graphblas_sum(p)),
          "graphblas", 15);
    });
  }

  void trusses() {
    for_graphs(target::truss, {"rmat:16", "Slashdot", "Enron", "bcsstk33"},
               [&](const std::string& name, const graph::Graph& graph) {
                 row(target::truss, name,
                     run(target::truss, name,
                         Runners{our_ktruss(graph, 5, automatic())} + graphblas_ktruss(graph, 5, patience)),
                     "graphblas", 30);
               });
  }

  void truss_numbers() {
    const Target& target = target::truss_numbers;
    for_graphs(target, {"rmat:16", "Slashdot", "Enron", "facebook", "bcsstk33"},
               [&](const std::string& name, const graph::Graph& graph) {
                 row(target, name,
                     run(target, name, {our_truss_numbers(graph, automatic()), plain_truss_numbers(graph)}), "buckets",
                     8);
               });
  }

  void betweenness(const Names& inputs, bool with_graphblas, double over_brandes) {
    for_graphs(target::brandes, inputs, [&](const std::string& name, const graph::Graph& graph) {
      const auto sources = graph::sample_sources(graph, 512, settings_.seed);
      Runners runners{our_betweenness(graph, sources, automatic())};
      if (wants(target::brandes)) runners.push_back(plain_brandes(graph, sources));
      if (with_graphblas) runners = runners + graphblas_betweenness(graph, sources, patience);
      const auto laps = run(both_betweenness, name, runners);
      if (with_graphblas) row(target::betweenness, name, laps, "graphblas", 15);
      if (wants(target::brandes)) row(target::brandes, name, laps, "brandes", over_brandes);
    });
  }

  void paper_msa() {
    for_products(target::msa, {"rmat:16", "rmat:18"}, true, [&](const Product& p) {
      Runners runners = Runners{our_product(p, paper_schemes({Phases::One})[0])} + graphblas_product(p);
      runners.resize(std::min<std::size_t>(runners.size(), 2));
      row(target::msa, p.name, run(target::msa, p.name, runners), "graphblas saxpy", 1.5);
    });
  }

  void choice() {
    Names inputs = heat_map_cells(false);
    for (const std::string& name : shelf_.names()) inputs.push_back(name);
    const ChoiceScore score = score_auto(shelf_, inputs, settings_, record_, false);
    verdict(target::choice, "share within 10% of the best scheme, of " + std::to_string(score.inputs),
            static_cast<double>(score.within_a_tenth) / static_cast<double>(score.inputs), 0.95);
    verdict(target::choice, "the best scheme over auto, at worst: " + score.worst_input, 1 / score.worst, 1 / 1.5);
  }

  void two_threads(const std::string& input, bool counts, double target) {
    if (cli::Runtime::threads() < 2) return skip(target::threads, input, "needs two threads");
    const auto product = shelf_.product(input, counts);
    const auto on = [&](const char* name, int threads) {
      Scheme scheme{name, automatic().options};
      scheme.options.max_threads = threads;
      return our_product(*product, scheme);
    };
    row(target::threads, input, run(target::threads, input, {on("two threads", 2), on("one thread", 1)}), "one thread",
        target);
  }

  void files() {
    const EdgeFile file(settings_.seed);
    row(target::files, "read", run(target::files, "read", file.readers()), "stream", 6);
    row(target::files, "read + prepare", run(target::files, "read + prepare", file.preparers()), "stream", 4);
  }

  void named_file() {
    const EdgeFile file(settings_.seed, true);
    row(target::names, "read", run(target::names, "read", file.name_readers()), "stream", 3);
  }

  void in_place(const Names& inputs, double aim, double handle_aim) {
    const Scheme checked{"checked", {}};
    for_products(target::into, inputs, false, [&](const Product& p) {
      const auto named = [](const char* name) { return Scheme{name, automatic().options}; };
      if (wants(target::into))
        into_ratios_.push_back(row(
            target::into, p.name,
            run(target::into, p.name, {our_into(p, automatic()), our_into(p, checked), plain_into(p)}), "loop", aim));
      if (wants(target::series)) {
        verdict(target::series, p.name + ", at the worst moment", 1 / worst_series(p, false), 1 / 1.5);
        verdict(target::series, p.name + ", with the number given", 1 / worst_series(p, true), 1);
      }
      if (wants(target::unsorted)) {
        const Product mixed = with_shuffled_rows(p, settings_.seed);
        for (const auto& [kind, runner] : {std::pair("", &our_into), std::pair(" again", &our_repeated_into)}) {
          const auto laps =
              run(target::unsorted, p.name + kind, {runner(mixed, {"shuffled", {}}), runner(p, {"sorted", {}})});
          row(target::unsorted, p.name + kind, laps, "sorted", 1 / 1.3);
        }
      }
      if (!wants(target::handle)) return;
      const auto laps = run(target::handle, p.name,
                            {our_repeated_into(p, automatic()), our_repeated_into(p, checked), plain_into(p),
                             our_first_into(p, named("first")), our_into(p, named("once"))});
      handle_ratios_.push_back(row(target::handle, p.name, laps, "loop", handle_aim));
      print_payback(laps[0], *fastest(laps, "first"), *fastest(laps, "once"));
    });
  }

  void in_place_means() const {
    mean_verdict(target::into, into_ratios_, 1.6);
    mean_verdict(target::handle, handle_ratios_, 3.5);
  }

  void row_sums(const Names& inputs, bool counts) {
    for_products(target::row_sums, inputs, counts, [&](const Product& p) {
      const Runners runners{our_row_sums(p, automatic()), our_product_then_row_sums(p, {"built", automatic().options})};
      row(target::row_sums, p.name, run(target::row_sums, p.name, runners), "built", 1);
    });
  }

  static void skip(const Target& target, const std::string& input, const char* reason) {
    std::printf("%-11s %-26s skipped: %s\n", target.name, input.c_str(), reason);
  }

 private:
  static constexpr double patience = 90;
  /// One race serves two targets.
  static constexpr Target both_betweenness{"", "S6 S7", ""};

  template <class Visit>
  void for_products(const Target& target, const Names& inputs, bool counts, const Visit& visit) {
    for (const std::string& input : inputs) {
      const auto product = shelf_.product(input, counts);
      product ? visit(*product) : skip(target, input, "no such file in --graphs");
    }
  }

  template <class Visit>
  void for_graphs(const Target& target, const Names& inputs, const Visit& visit) {
    for (const std::string& input : inputs) {
      const auto graph = shelf_.find(input);
      graph ? visit(input, *graph) : skip(target, input, "no such file in --graphs");
    }
  }

  // GraphBLAS's dot takes minutes on the largest R-MAT graph, so it is left out there if it lost badly on a smaller
  // one.
  std::vector<Lap> run(const Target& target, const std::string& input, Runners runners) {
    if (input == "rmat:20" && dot_lost_on_rmat_) runners.pop_back();
    std::vector<Lap> laps = race(runners, settings_.rules());
    const Lap* const dot = fastest(laps, "graphblas dot");
    if (dot != nullptr && input.rfind("rmat:", 0) == 0)
      dot_lost_on_rmat_ = dot->seconds > 2 * fastest(laps, "graphblas")->seconds;
    record_.add(target.code, input, 0, laps);
    return laps;
  }

  static double row(const Target& target, const std::string& input, const std::vector<Lap>& laps, const char* rival,
                    double aim) {
    const Lap& ours = laps[0];
    const Lap* const other = fastest(laps, rival);
    std::printf("%-11s %-26s %9.2f ", target.name, input.c_str(), 1e3 * ours.seconds);
    if (other == nullptr) {
      std::printf("%9s no %s to compare with\n", "-", rival);
      return NAN;
    }
    const double ratio = other->seconds / ours.seconds;
    std::printf("%9.2f %-16s %7.2f %6.3g %-6s %8.1f %9.1f", 1e3 * other->seconds, other->name.c_str(), ratio, aim,
                aim == 0       ? ""
                : ratio >= aim ? "holds"
                               : "MISSED",
                in_mib(ours.peak_bytes), in_mib(other->peak_bytes));
    for (const char* extra : {"checked", "read"}) {
      const Lap* const lap = fastest(laps, extra);
      lap != nullptr ? std::printf(" %9.2f", 1e3 * lap->seconds) : std::printf(" %9s", "-");
    }
    std::printf("\n");
    return ratio;
  }

  static void verdict(const Target& target, const std::string& what, double value, double aim) {
    std::printf("%-11s %-63s %7.3f %6.3g %s\n", target.name, what.c_str(), value, aim,
                value >= aim ? "holds" : "MISSED");
  }

  static void mean_verdict(const Target& target, const std::vector<double>& ratios, double aim) {
    double log_sum = 0;
    for (const double ratio : ratios) log_sum += std::log(ratio);
    if (!ratios.empty() && std::isfinite(log_sum))
      verdict(target, "geometric mean", std::exp(log_sum / static_cast<double>(ratios.size())), aim);
  }

  const Settings& settings_;
  GraphShelf shelf_;
  Record record_;
  bool dot_lost_on_rmat_ = false;
  std::vector<double> into_ratios_;
  std::vector<double> handle_ratios_;
};

}  // namespace

void run_targets(const Settings& settings) {
  const Names counted = {"rmat:16", "rmat:18", "mesh:80", "Slashdot", "Enron", "HepPh", "bcsstk33"};
  const Names valued = {"rmat:16", "rmat:20", "mesh:80", "er(18,16,16)", "er(20,8,8)", "er(12,64,256)"};
  Targets targets(settings);
  if (targets.wants(target::plus_pair)) targets.products(target::plus_pair, counted, true, 3, 5);
  if (targets.wants(target::plus_times)) targets.products(target::plus_times, valued, false, 2.5, 3.5);
  if (targets.wants(target::corners))
    targets.products(target::corners, {"er(16,64,2)", "er(16,2,256)", "luxembourg"}, false, 1.5, 0);
  if (targets.wants(target::triangles)) targets.sums();
  if (targets.wants(target::truss)) targets.trusses();
  if (targets.wants(target::truss_numbers)) targets.truss_numbers();
  if (targets.wants(target::betweenness) || targets.wants(target::brandes))
    targets.betweenness({"rmat:16", "Slashdot", "Enron"}, targets.wants(target::betweenness), 4);
  if (targets.wants(target::brandes)) targets.betweenness({"bcsstk33", "luxembourg"}, false, 1.5);
  if (targets.wants(target::msa)) targets.paper_msa();
  if (targets.wants(target::choice)) targets.choice();
  if (targets.wants(target::threads)) {
    targets.two_threads("rmat:18", true, 1.8);
    targets.two_threads("heavy(18,64)", false, 1.6);
  }
  if (targets.wants(target::files)) targets.files();
  if (targets.wants(target::names)) targets.named_file();
  if (targets.wants(target::into) || targets.wants(target::handle) || targets.wants(target::series) ||
      targets.wants(target::unsorted)) {
    targets.in_place({one_unknown.begin(), one_unknown.end()}, 1.3, 2.5);
    targets.in_place({three_unknowns.begin(), three_unknowns.end()}, 2.5, 2.5);
    targets.in_place({short_rows.begin(), short_rows.end()}, 1.1, 2);
    targets.in_place_means();
  }
  if (targets.wants(target::row_sums)) {
    targets.row_sums({"rmat:16", "square:Enron", "!luxembourg"}, true);
    targets.row_sums({"mesh:80", "er(18,16,16)", "smoothed(70,1)", "!er(16,8,8)"}, false);
  }
  if (targets.wants(target::haswell)) {
    targets.products(target::haswell, counted, true, 0, 3.5);
    targets.products(target::haswell, valued, false, 0, 3);
  }
}

}  // namespace mspgemm::perf
