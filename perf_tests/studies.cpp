#include <cstdio>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/planning/plan.hpp>
#include <mspgemm/report.hpp>

#include "record.hpp"
#include "runners.hpp"

namespace mspgemm::perf {

namespace {

Runner preferring(const std::string& accumulator, const Runner& runner) {
  std::size_t choice = 0;
  while (name(static_cast<impl::Choice>(choice)) != accumulator) ++choice;
  return {"auto " + accumulator, [=] {
            const impl::PreferredChoice preferred(static_cast<impl::Choice>(choice));
            return runner.run();
          }};
}

}  // namespace

void run_products(const Settings& settings) {
  Record record(settings, "product");
  const GraphShelf shelf(settings.graphs, settings.seed);
  for (const std::string& input : settings.inputs) {
    const auto product = shelf.product(input, settings.counts || settings.sums);
    if (!product) throw std::runtime_error("there is no input " + input);
    const bool is_plain =
        product->is_ordinary() || (settings.sums && !product->is_b_transposed && product->semiring == Algebra::Pair);
    if ((settings.in_place || settings.sums) && !is_plain)
      throw std::runtime_error("--into and --sum do not take " + input);
    const auto ours = settings.in_place ? our_into : settings.sums ? our_sum : our_product;
    Runners runners{ours(*product, automatic())};
    for (const std::string& accumulator : settings.accumulators) runners.push_back(preferring(accumulator, runners[0]));
    for (const Scheme& scheme : paper_schemes(std::vector<Phases>(settings.schemes ? 1 : 0, Phases::One)))
      runners.push_back(ours(*product, scheme));
    runners = runners + (settings.in_place ? Runners{plain_into(*product)}
                         : settings.sums   ? graphblas_sum(*product)
                                           : plain_products(*product) + graphblas_product(*product));
    const auto laps = race(runners, settings.rules());
    record.add("product", input, 2 * static_cast<double>(product->products()), laps);
    print_laps(input, laps);

    Report report;
    Scheme reporting = automatic();
    reporting.options.report = &report;
    ours(*product, reporting).run();
    std::printf("  %.3g products, %d hub columns; rows and products by", static_cast<double>(report.products),
                static_cast<int>(report.hub_columns));
    for (const auto& [name, share] : report.accumulators) {
      std::printf(" %s %.3g %.3g;", name.c_str(), static_cast<double>(share.rows), static_cast<double>(share.products));
    }
    std::printf("\n");
  }
}

void run_reuse(const Settings& settings) {
  Record record(settings, "reuse");
  const GraphShelf shelf(settings.graphs, settings.seed);
  for (const char* input : {"rmat:16", "mesh:80", "er(18,16,16)", "er(12,64,256)", "er(16,64,2)", "!er(16,8,8)"}) {
    const auto product = shelf.product(input, false);
    const auto laps =
        race({our_numeric(*product, {"numeric", automatic().options}), our_product(*product, automatic())},
             {settings.repeats});
    record.add("reuse", input, 2 * static_cast<double>(product->products()), laps);
    print_laps(input, laps);
  }
}

void run_growth(const Settings& settings) {
  Record record(settings, "growth");
  const GraphShelf shelf(settings.graphs, settings.seed);
  for (const char* input : {"rmat:18", "rmat:21:20"}) {
    Product product = *shelf.product(input, true);
    const graph::Graph graph = *shelf.find(input);
    const auto measure = [&](const char* work, const Runner& runner, double units, const char* unit) {
      const auto laps = race({runner}, {std::min(settings.repeats, 2), 3});
      record.add(work, input, units, laps);
      std::printf("%-11s %-12s %9.3f s %8.3f ns a %-16s %8.1f MiB %6.1f bytes an edge\n", input, work, laps[0].seconds,
                  1e9 * laps[0].seconds / units, unit, in_mib(laps[0].peak_bytes),
                  static_cast<double>(laps[0].peak_bytes) / static_cast<double>(graph.edges()));
    };
    const auto products = static_cast<double>(product.products());
    const auto edges = static_cast<double>(graph.edges());
    measure("read", read_rows_of_b(product), products, "product");
    measure("count", our_sum(product, automatic()), products, "product");
    measure("plus-pair", our_product(product, automatic()), products, "product");
    product.semiring = Algebra::Times;
    measure("plus-times", our_product(product, automatic()), products, "product");
    measure("5-truss", our_ktruss(graph, 5, automatic()), edges, "graph edge");
    measure("betweenness", our_betweenness(graph, graph::sample_sources(graph, 128, settings.seed), automatic()),
            128 * edges, "source and edge");
  }
}

}  // namespace mspgemm::perf
