#pragma once

#include <mspgemm/accumulators/tuned/mirror.hpp>
#include <mspgemm/planning/plan.hpp>
#include <mspgemm/sparse/input_matrix.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Runs the scanners of `Mirror` over all rows, and holds what they find.
template <class Operands>
class MirrorPass {
 public:
  /// Points `operands` at the results.
  MirrorPass(CallResources& call, const Plan<typename Operands::I>& plan, Operands& operands) {
    const auto& pattern = operands.a;
    if constexpr (!is_counting<typename Operands::Semiring>) {
      values_ = {"mspgemm::mirror::values", pattern.size};
      is_reached_ = {"mspgemm::mirror::is_reached", pattern.size};
    } else if (plan.images.size() != 0) {
      counts_ = {"mspgemm::mirror::counts", pattern.size};
    } else {
      totals_ = {"mspgemm::mirror::totals", pattern.rows};
      call.executor.for_ranges("mspgemm::mirror::clear", pattern.rows, light_grain,
                               [&](std::size_t begin, std::size_t end) {
                                 std::uninitialized_fill(totals_.data() + begin, totals_.data() + end, 0);
                               });
    }
    operands.mirrored = {values_.data(), is_reached_.data(), counts_.data(), totals_.data()};

    Array<typename Operands::BValue> turned;
    Operands scanned = operands;
    if (reads_b<typename Operands::Semiring> && operands.bt_values == nullptr) {
      turned = gather(call.executor, operands.b_values, plan.images.data(), pattern.size);
      scanned.bt_values = turned.data();
    }
    using Scanner = tuned::MirrorScanner<Operands>;
    const std::size_t held = plan.derived_bytes() + bytes() + turned.bytes();
    call.for_each_task(
        "mspgemm::product::mirror", divide_up(pattern.size, image_grain), plan.request.tuning, held,
        [&](ScratchLayout& layout) { return Scanner(scanned, layout); },
        [&](Scanner& scanner, std::size_t share) {
          const Span rows = rows_of_share(pattern, share);
          for (std::size_t i = rows.begin; i < rows.end; ++i) scanner.scan(i);
        });
  }

 private:
  std::size_t bytes() const { return values_.bytes() + is_reached_.bytes() + counts_.bytes() + totals_.bytes(); }

  Array<typename Operands::Value> values_;
  Array<bool> is_reached_;
  Array<std::uint32_t> counts_;
  Array<std::atomic<std::uint64_t>> totals_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
