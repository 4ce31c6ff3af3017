#pragma once

#include "inputs.hpp"
#include "record.hpp"

namespace mspgemm::perf {

/// The cells of the paper's heat map: mask degree × input degree, at several dimensions.
std::vector<std::string> heat_map_cells(bool full);

struct ChoiceScore {
  std::size_t inputs = 0;
  std::size_t within_a_tenth = 0;
  /// Auto's time over the best scheme's.
  double worst = 0;
  std::string worst_input;
  double geometric_mean = 1;
};

/// Races `Auto` against the paper's one-phase schemes on each input, with plus-times.
ChoiceScore score_auto(const GraphShelf& shelf, const std::vector<std::string>& inputs, const Settings& settings,
                       Record& record, bool prints);

void print_score(const ChoiceScore& score);

}  // namespace mspgemm::perf
