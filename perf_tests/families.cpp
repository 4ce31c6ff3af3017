#include "families.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>

#include "record.hpp"
#include "runners.hpp"

namespace mspgemm::perf {
namespace {

/// Ratios of another time to ours, under several headings.
class Ratios {
 public:
  void add(const std::string& heading, const std::string& input, double ratio) {
    if (lists_.count(heading) == 0) headings_.push_back(heading);
    lists_[heading].emplace_back(ratio, input);
  }

  void print() const {
    std::printf("\n%-34s %6s %14s %8s\n", "", "inputs", "geometric mean", "least");
    for (const std::string& heading : headings_) {
      const auto& list = lists_.at(heading);
      double log_sum = 0;
      for (const auto& [ratio, input] : list) log_sum += std::log(ratio);
      const auto& [least, input] = *std::min_element(list.begin(), list.end());
      std::printf("%-34s %6zu %14.2f %8.2f %s\n", heading.c_str(), list.size(),
                  std::exp(log_sum / static_cast<double>(list.size())), least, input.c_str());
    }
  }

 private:
  std::vector<std::string> headings_;
  std::map<std::string, std::vector<std::pair<double, std::string>>> lists_;
};

std::vector<Lap> race_product(const Product& product, const Settings& settings) {
  if (settings.general) {
    Runners saxpy = graphblas_product(product);
    saxpy.resize(std::min<std::size_t>(saxpy.size(), 1));
    return race(Runners{our_general_product(product), our_product(product, automatic())} + saxpy, settings.rules());
  }
  Runners runners{our_product(product, automatic()), our_product(product, {"checked", {}})};
  for (const Scheme& scheme : paper_schemes(std::vector<Phases>(settings.schemes ? 1 : 0, Phases::One)))
    runners.push_back(our_product(product, scheme));
  return race(runners + plain_products(product) + graphblas_product(product), settings.rules());
}

}  // namespace

void run_families(const Settings& settings) {
  Record record(settings, settings.file_name(settings.general ? "families-general" : "families"));
  const GraphShelf shelf(settings.graphs, settings.seed);
  std::printf("%-11s %-26s %-8s %9s %9s %-16s %6s %10s %8s %9s %8s\n", "", "input", "", "ours ms", "other ms", "other",
              "ratio", settings.general ? "tuned ms" : "checked ms", "ours MiB", "other MiB", "loop ms");
  Ratios by_family;
  Ratios overall;
  const auto run = [&](const std::string& family, const std::string& input, const std::string& role) {
    const auto product = shelf.product(input);
    if (!product) return void(std::printf("%-11s %-26s skipped: no such input\n", family.c_str(), input.c_str()));
    const auto laps = race_product(*product, settings);
    record.add(family, input, 0, laps);
    const auto compare = [&](Ratios& ratios, const std::string& heading, const char* rival) {
      if (const Lap* lap = fastest(laps, rival)) ratios.add(heading, input, lap->seconds / laps[0].seconds);
    };
    compare(by_family, family, "graphblas");
    compare(overall, "GraphBLAS, all", "graphblas");
    compare(overall, "GraphBLAS, " + role, "graphblas");
    compare(overall, "a plain loop", "loop");
    compare(overall, "ours with Inputs::Check", "checked");
    if (settings.general) compare(overall, "our tuned path", "auto");
    compare(overall, "our best named scheme", "paper");
    if (!product->complement) compare(overall, "our MSA-1P, under a plain mask", "paper msa");

    const Lap& other = fastest(laps, "graphblas") != nullptr ? *fastest(laps, "graphblas") : laps[0];
    std::printf("%-11s %-26s %-8s %9.3f %9.3f %-16s %6.2f %10.3f %8.1f %9.1f", family.c_str(), input.c_str(),
                role.c_str(), 1e3 * laps[0].seconds, 1e3 * other.seconds, other.name.c_str(),
                other.seconds / laps[0].seconds, 1e3 * laps[1].seconds, in_mib(laps[0].peak_bytes),
                in_mib(other.peak_bytes));
    const Lap* const loop = fastest(laps, "loop");
    loop != nullptr ? std::printf(" %8.3f\n", 1e3 * loop->seconds) : std::printf(" %8s\n", "-");
  };
  for (const Family& family : families()) {
    if (!settings.wants(family.name)) continue;
    for (const std::string& input : family.tuned) run(family.name, input, "tuned");
    for (const std::string& input : family.held_out) {
      if (!settings.tuned_only) run(family.name, input, "held out");
    }
  }
  by_family.print();
  overall.print();
  if (!settings.general)
    std::printf("\nThe targets: 6 times GraphBLAS 10 in the mean and 3 on each, and no slower than the loop.\n");
}

}  // namespace mspgemm::perf
