#include "choice.hpp"

#include <cmath>
#include <cstdio>

#include "runners.hpp"

namespace mspgemm::perf {

std::vector<std::string> heat_map_cells(bool full) {
  const int step = full ? 2 : 4;
  const std::int64_t most_products = std::int64_t{1} << (full ? 34 : 24);
  const std::int64_t most_mask = std::int64_t{1} << (full ? 29 : 24);
  std::vector<std::string> cells;
  for (const int scale : full ? std::vector{12, 14, 16, 18, 20, 22} : std::vector{12, 16, 20}) {
    for (std::int64_t degree = 1; degree <= 128 && degree * degree << scale <= most_products; degree *= step) {
      for (std::int64_t mask = 1; mask <= 1024 && mask << scale <= most_mask; mask *= step) {
        cells.push_back(er_name(scale, static_cast<int>(degree), static_cast<int>(mask)));
      }
    }
  }
  return cells;
}

ChoiceScore score_auto(const GraphShelf& shelf, const std::vector<std::string>& inputs, const Settings& settings,
                       Record& record, bool prints) {
  ChoiceScore score;
  double log_sum = 0;
  for (const std::string& input : inputs) {
    const auto product = shelf.product(input, false);
    if (!product) continue;
    Runners runners{our_product(*product, automatic())};
    for (const Scheme& scheme : paper_schemes({Phases::One})) runners.push_back(our_product(*product, scheme));
    const auto laps = race(runners, {settings.repeats});
    record.add("choice", input, 2 * static_cast<double>(product->products()), laps);
    const Lap& best = *fastest(laps, "paper");
    const double ratio = laps[0].seconds / best.seconds;
    if (prints)
      std::printf("%-28s best %-17s %9.3f ms, auto takes %.2f of that\n", input.c_str(), best.name.c_str(),
                  1e3 * best.seconds, ratio);
    ++score.inputs;
    score.within_a_tenth += ratio <= 1.1 ? 1 : 0;
    log_sum += std::log(ratio);
    score.geometric_mean = std::exp(log_sum / static_cast<double>(score.inputs));
    if (ratio > score.worst) std::tie(score.worst, score.worst_input) = std::tie(ratio, input);
  }
  return score;
}

void print_score(const ChoiceScore& score) {
  std::printf(
      "auto is within 10%% of the best scheme on %zu of %zu inputs; it takes %.2f of its time in the mean, and %.2f at "
      "worst (%s)\n",
      score.within_a_tenth, score.inputs, score.geometric_mean, score.worst, score.worst_input.c_str());
}

void run_holdout(const Settings& settings) {
  Record record(settings, "holdout");
  const std::vector<std::string> inputs = {"er(13,12,17)",
                                           "er(15,24,24)",
                                           "er(17,6,33)",
                                           "er(14,40,48)",
                                           "er(17,12,64)",
                                           "er(19,3,20)",
                                           "er(15,48,3)",
                                           "er(14,3,600)",
                                           "rmat:15:4",
                                           "rmat:14:48",
                                           "er:16:24",
                                           "mesh:40",
                                           "smallworld:16:12",
                                           "smallworld:14:80",
                                           "square:rmat:13",
                                           "square:er:15:20",
                                           "square:smallworld:15:24",
                                           "square:mesh:30",
                                           "!er(15,8,8)",
                                           "!er(12,24,900)",
                                           "!er(18,3,30)",
                                           "!rmat:13",
                                           "!smallworld:15:16",
                                           "!mesh:30"};
  print_score(score_auto(GraphShelf(settings.graphs, settings.seed + 1000), inputs, settings, record, true));
}

}  // namespace mspgemm::perf
