#pragma once

// The general path is tested on Kokkos's default space, and so on a GPU where there is one.

#include <mspgemm/masked_spgemm.hpp>

#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {

using AnySpace = Kokkos::DefaultExecutionSpace;
template <class Value = double, class Ordinal = int, class Offset = std::size_t>
using AnyCrs = Crs<Value, Ordinal, Offset, AnySpace>;

inline Options general_options(MaskMode mask = MaskMode::Keep) {
  Options options;
  options.path = Path::Portable;
  options.mask = mask;
  return options;
}

class GeneralSetting : public Setting {
 public:
  GeneralSetting(Dice& dice, Seen& seen, Workspace& workspace, bool may_merge)
      : Setting(dice, seen, workspace, may_merge), seen_(seen), reversed_(dice.one_in(2)) {
    options.path = Path::Portable;
    options.team_size = dice.pick({0, 1, 2, 4});
  }

  ~GeneralSetting() {
    EXPECT_EQ(report.path, Path::Portable);
    seen_.insert("teams of " + std::to_string(report.team_size));
    seen_.insert(report.workspace_bytes != 0 ? "pool" : "scratch alone");
  }
  GeneralSetting(const GeneralSetting&) = delete;
  GeneralSetting& operator=(const GeneralSetting&) = delete;

  std::string describe() const {
    return "general path, " + Setting::describe() + (impl::ReversedLanes::current ? ", lanes reversed" : "");
  }

 private:
  Seen& seen_;
  impl::ReversedLanes reversed_;
};

}  // namespace mspgemm::test
