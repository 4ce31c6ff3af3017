// What each of Auto's accumulators and strategies gains: every input that uses it is timed again without it.

#include <cstdio>
#include <map>
#include <mspgemm/planning/plan.hpp>

#include "families.hpp"
#include "hostile_calls.hpp"
#include "record.hpp"
#include "runners.hpp"

namespace mspgemm::perf {
namespace {

class Gains {
 public:
  explicit Gains(const Settings& settings)
      : settings_(settings), record_(settings, settings.file_name("accumulators")) {}

  void measure(const std::string& input, const std::function<Runner(const Scheme&)>& make) {
    Report report;
    Scheme reporting = automatic();
    reporting.options.report = &report;
    make(reporting).run();
    Runners runners{make(automatic())};
    for (std::size_t c = 0; c < index_of(impl::Choice::Skip); ++c) {
      const char* const name = impl::choice_names.at(c);
      if (report.accumulators.count(name) == 0 || !settings_.wants(name)) continue;
      runners.push_back({name, [c, run = runners[0].run] {
                           const impl::PreferredChoice others(~only(static_cast<impl::Choice>(c)));
                           return run();
                         }});
    }
    if (runners.size() == 1) return;
    const auto laps = race(runners, settings_.rules());
    record_.add("without", input, 0, laps);
    std::printf("%-32s %9.3f ms; without", input.c_str(), 1e3 * laps[0].seconds);
    for (auto lap = laps.begin() + 1; lap != laps.end(); ++lap) {
      std::printf(" %s %.2f", lap->name.c_str(), lap->seconds / laps[0].seconds);
      ratios_[lap->name].emplace(lap->seconds / laps[0].seconds, input);
    }
    std::printf("\n");
  }

  void print() const {
    std::printf("\n%-10s %6s %12s  %s\n", "without", "inputs", "10% slower", "the most");
    for (const auto& [name, ratios] : ratios_) {
      std::printf("%-10s %6zu %12td  %.2f on %s\n", name.c_str(), ratios.size(),
                  std::distance(ratios.lower_bound(1.1), ratios.end()), ratios.rbegin()->first,
                  ratios.rbegin()->second.c_str());
    }
  }

 private:
  const Settings& settings_;
  Record record_;
  std::map<std::string, std::multimap<double, std::string>> ratios_;
};

}  // namespace

void run_accumulators(const Settings& settings) {
  Gains gains(settings);
  const GraphShelf shelf(settings.graphs, settings.seed);
  const auto measure = [&](const std::string& input, const char* form, auto ours) {
    if (const auto product = shelf.product(input))
      gains.measure(input + form, [&](const Scheme& scheme) { return ours(*product, scheme); });
  };
  for (const std::string& input : settings.inputs) measure(input, "", our_product);
  if (!settings.inputs.empty()) return gains.print();

  for (const Family& family : families()) {
    for (const auto& inputs : {family.tuned, family.held_out}) {
      for (const std::string& input : inputs) measure(input, "", our_product);
    }
  }
  for (const auto& inputs : {one_unknown, three_unknowns}) {
    for (const char* input : inputs) measure(input, " into", our_into);
  }
  // Masks that are far sparser or denser than the products, and more columns than the caches have room for.
  for (const char* input : {"er(16,64,2)", "er(16,2,256)", "er(20,32,1)", "er(20,32,32)", "!er(20,4,4)"})
    measure(input, "", our_product);
  for (const hostile::Product& shape : hostile::products(settings.size)) {
    const hostile::Operands in = hostile::operands_of(shape);
    gains.measure(shape.name, [&](const Scheme& scheme) { return our_product({"", in.M, in.A, in.B}, scheme); });
  }
  for (const char* input : {"rmat:16", "Slashdot", "Enron", "bcsstk33"}) {
    if (const auto graph = shelf.find(input))
      gains.measure(input + std::string(" 5-truss"),
                    [&](const Scheme& scheme) { return our_ktruss(*graph, 5, scheme); });
  }
  gains.print();
}

}  // namespace mspgemm::perf
