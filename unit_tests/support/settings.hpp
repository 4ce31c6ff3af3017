#pragma once

// Everything about a call that must not change its result, drawn at random.

#include <mspgemm/options.hpp>
#include <mspgemm/planning/plan.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/workspace.hpp>
#include <optional>
#include <sstream>

#include "support/machines.hpp"
#include "support/schemes.hpp"
#include "support/seeds.hpp"

namespace mspgemm::test {

/// Caches from far too small to huge, with and without an L3, and from 1 to 272 threads.
inline const std::vector<impl::Topology>& various_machines() {
  static const std::vector<impl::Topology> machines = [] {
    std::vector<impl::Topology> made;
    for (const char* layout : {"core:1 pu:1", "l2:1(size=4096) l1d:1(size=1024) core:1 pu:1",
                               "l2:2(size=16384) l1d:1(size=2048) core:1 pu:2", "l2:1(size=65536) core:1 pu:4",
                               "l3:1(size=262144) l2:8(size=32768) l1d:1(size=4096) core:1 pu:1",
                               "l3:1(size=33554432) l2:2(size=524288) l1d:1(size=32768) core:1 pu:1",
                               "l3:1(size=1073741824) l2:3(size=67108864) l1d:1(size=1048576) core:1 pu:1"}) {
      made.push_back(MadeUp{"pack:1 " + node(16 * gib) + layout}.topology());
    }
    for (const MadeUp& real : {haswell(), knl_flat(), knl_snc4(), xeon_max()}) made.push_back(real.topology());
    return made;
  }();
  return machines;
}

/// While it lives, the library sees its machine and prefers its accumulator.
class Setting {
 public:
  /// The schemes that merge the mask with every row of B are left out unless `may_merge`.
  Setting(Dice& dice, Seen& seen, Workspace& workspace, bool may_merge)
      : seen_(seen),
        machine_(dice.below(various_machines().size())),
        substitute_(various_machines()[machine_]),
        choice_(draw_choice(dice)),
        preferred_(choice_) {
    if (dice.one_in(3)) options.algorithm = draw_scheme(dice, may_merge);
    options.phases = dice.pick({Phases::Auto, Phases::One, Phases::Two});
    options.heap_inspect = dice.pick({0, 1, 1, 5});
    options.hash_load_factor = dice.pick({0.25, 0.25, 0.1, 0.9});
    options.memory_budget = dice.one_in(3) ? dice.pick<std::size_t>({1, 20000, 300000, 4000000, 60000000}) : 0;
    options.max_threads = dice.pick({0, 0, 0, 1, 2, 3, 4});
    options.team_size = dice.pick({0, 0, 0, 1, 2, 3, 4, 7});
    options.workspace = dice.one_in(2) ? &workspace : nullptr;
    options.expected_calls = dice.pick<std::size_t>({0, 2, 1000000, 1000000});
    options.report = &report;
  }

  ~Setting() {
    for (const auto& [accumulator, share] : report.accumulators) seen_.insert(accumulator);
    if (report.hub_columns != 0) seen_.insert("packed hubs");
    if (report.shared_rows != 0) seen_.insert("shared rows");
    if (report.transposed) seen_.insert("transposed");
    if (report.phases == 2) seen_.insert("two phases");
  }
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;

  std::string describe() const {
    std::ostringstream text;
    text << name(options.algorithm) << " preferring " << name(choice_) << ", phases "
         << static_cast<int>(options.phases) << ", machine " << machine_ << ", budget " << options.memory_budget
         << ", at most " << options.max_threads << " threads, teams of " << options.team_size << ", "
         << options.expected_calls << " calls expected";
    return text.str();
  }

  Options options;
  Report report;

 private:
  using Choice = impl::Choice;

  /// Some cases leave the choice to the cost model.
  static Choice draw_choice(Dice& dice) {
    const std::size_t drawn = dice.below(tuned_choices.size() + 2);
    return drawn < 2 ? Choice::Skip : tuned_choices[drawn - 2];
  }

  static Algorithm draw_scheme(Dice& dice, bool may_merge) {
    std::vector<Algorithm> schemes;
    std::copy_if(named_schemes.begin(), named_schemes.end(), std::back_inserter(schemes), [&](Algorithm scheme) {
      return may_merge || (!impl::has_trait(scheme, impl::MergesMask) && scheme != Algorithm::HeapDot);
    });
    return schemes[dice.below(schemes.size())];
  }

  Seen& seen_;
  std::size_t machine_;
  impl::Topology::Substitute substitute_;
  Choice choice_;
  impl::PreferredChoice preferred_;
};

}  // namespace mspgemm::test
