#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdio>
#include <iostream>
#include <mspgemm/accumulators/choices.hpp>
#include <optional>

#include "bench.hpp"
#include "families.hpp"
#include "support/runtime.hpp"
#include "targets.hpp"

namespace mspgemm::perf {

bool Settings::wants(const std::string& name) const {
  return only.empty() || std::count(only.begin(), only.end(), name) != 0;
}

namespace {

int run(int argc, char** argv) {
  Settings settings;
  void (*command)(const Settings&) = nullptr;
  CLI::App app("Benchmarks of mspgemm beside its peers. Results are checked before they are timed.", "mspgemm-perf");
  const auto add = [&](const char* name, const char* help, void (*function)(const Settings&)) {
    CLI::App* sub = app.add_subcommand(name, help)->callback([&command, function] { command = function; });
    sub->add_option("--graphs", settings.graphs, "A folder of graph files")->check(CLI::ExistingDirectory);
    sub->add_option("--out", settings.out, "The folder for CSV files")->capture_default_str();
    sub->add_option("--repeats", settings.repeats, "Timed runs, at least")
        ->check(CLI::Range(1, 1000))
        ->capture_default_str();
    sub->add_option("--threads", settings.threads, "Threads for both sides")->check(CLI::Range(1, 4096));
    sub->add_option("--seed", settings.seed, "The seed of generated inputs")->capture_default_str();
    sub->add_flag("--alone", settings.alone, "Leave out GraphBLAS, as for a profile");
    return sub;
  };
  std::vector<std::string> targets;
  std::string legend = "Targets, by name or by their code in the CSV file:";
  for (const Target& target : target::all) {
    targets.insert(targets.end(), {target.name, target.code});
    legend += std::string("\n  ") + target.name + " (" + target.code + "): " + target.title;
  }
  add("targets", "The speed targets, as a table", run_targets)
      ->footer(legend)
      ->add_option("--only", settings.only, "Only these targets")
      ->delimiter(',')
      ->check(CLI::IsMember(targets).description("NAME,..."));
  std::vector<std::string> family_names;
  for (const Family& family : families()) family_names.push_back(family.name);
  CLI::App* by_family = add("families", "The products that applications run, against GraphBLAS", run_families);
  by_family->add_option("--only", settings.only, "Only these families")
      ->delimiter(',')
      ->check(CLI::IsMember(family_names));
  by_family->add_flag("--general", settings.general, "The general path instead, beside GraphBLAS's saxpy method");
  by_family->add_flag("--schemes", settings.schemes, "Also the paper's one-phase schemes");
  by_family->add_flag("--tuned", settings.tuned_only, "Leave out the inputs that are held out of the tuning");
  CLI::App* paper = add("paper", "The paper's experiments", run_paper);
  paper->add_option("EXPERIMENT,--only", settings.only, "Only these experiments")
      ->delimiter(',')
      ->check(CLI::IsMember({"heatmap", "scale", "threads", "profiles", "kokkos"}));
  paper->add_flag("--full", settings.full, "The paper's sizes, which take many hours");
  CLI::App* product = add("product", "Single products, for tuning", run_products);
  product
      ->add_option("INPUT", settings.inputs,
                   "GRAPH (its L), square:GRAPH, er(S,D,M), heavy(S,D), smoothed(N,U), uneven(N,U), factors(N,U), "
                   "smoothed:GRAPH, factors:GRAPH, frontier:GRAPH, neighbours:GRAPH, words(N,L) or small(N); "
                   "a GRAPH may also be grid5:N, grid7:N, bordered:N, triangles:N, tetrahedra:N or roads:N; "
                   "! first complements, and @pair, @min, @first or @or last names a semiring")
      ->required();
  product->add_flag("--count", settings.counts, "Plus-pair instead of plus-times");
  product->add_flag("--sum", settings.sums, "Count without building C");
  product->add_flag("--into", settings.in_place, "Into a matrix with the mask's pattern, beside a plain loop")
      ->excludes("--count", "--sum");
  product->add_flag("--schemes", settings.schemes, "Also the paper's one-phase schemes");
  product->add_option("--prefer", settings.accumulators, "Also Auto with each of these wherever it applies")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember({MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_NAME)}));

  CLI::App* gains = add("accumulators", "What each of Auto's accumulators gains, by leaving it out", run_accumulators);
  gains->add_option("INPUT", settings.inputs, "As for product; by default the families, the solver's inputs and more");
  gains->add_option("--only", settings.only, "Only these accumulators")
      ->delimiter(',')
      ->check(CLI::IsMember({MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_NAME)}));
  add("scaling", "The time outside parallel kernels, and a simulation of 68 and 272 workers", run_scaling)
      ->add_option("INPUT", settings.inputs, "As for product; by default a large one of each family");
  add("reuse", "A repeated numeric call against a fresh product", run_reuse);
  add("growth", "Time and memory at one and at ten times the usual size", run_growth);
  CLI::App* shapes = add("shapes", "Every call and command on hubs, borders and cascades, at two sizes", run_shapes);
  CLI::App* trusses = add("trusses", "Single trusses and the largest, beside all truss numbers", run_trusses);
  trusses->add_option("GRAPH", settings.inputs,
                      "By default those shapes, the folder's graphs and a few generated ones");
  for (CLI::App* sub : {shapes, trusses})
    sub->add_option("--size", settings.size, "The rows of a shape")
        ->check(CLI::Range(10, 1 << 26))
        ->capture_default_str();
  add("holdout", "Auto against the paper's schemes on inputs that its model was not fitted on", run_holdout);
#ifdef MSPGEMM_PERF_TPETRA
  CLI::App* distributed =
      add("tpetra", "Under mpirun: products of Tpetra matrices, against Tpetra's own", run_distributed);
  distributed->add_option("INPUT", settings.inputs, "As for product; by default those of the solver's targets");
  distributed->add_option("--only", settings.only, "Only the product into a matrix, or only the triple product")
      ->delimiter(',')
      ->check(CLI::IsMember({"into", "setup"}));
#endif
  app.require_subcommand(1);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  std::optional<cli::Runtime> runtime;
  if (app.get_subcommands()[0]->get_name() == "tpetra") {
    cli::Runtime::settle_threads(settings.threads);
  } else {
    runtime.emplace(command == run_scaling ? 1 : settings.threads);
  }
  command(settings);
  return 0;
}

}  // namespace
}  // namespace mspgemm::perf

int main(int argc, char** argv) {
  try {
    return mspgemm::perf::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "mspgemm-perf: " << error.what() << '\n';
    return 1;
  }
}
