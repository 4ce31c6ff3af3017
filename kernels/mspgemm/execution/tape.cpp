#include <mspgemm/accumulators/sieve.hpp>
#include <mspgemm/execution/tape.hpp>
#include <mspgemm/memory/promise.hpp>

namespace mspgemm::impl {
namespace MSPGEMM_IMPL_ISA {

template <class I>
struct Recorder {
  Recorder(const Patterns<I>& given, const Plan<I>& plan, Carver& carver)
      : stream(given.a, given.b, given.b.row_map, carver),
        sieve(stream, plan.has_column_table ? given.mask.columns : 0, carver) {}
  VectorStream<I> stream;
  Sieve<I> sieve;
};

}  // namespace MSPGEMM_IMPL_ISA

template <class I>
bool can_record(const Patterns<I>& given, const Plan<I>& plan) {
  return plan.request.algorithm == Algorithm::Auto && given.b.exists() && plan.shared_rows == 0 &&
         given.mask.columns <= table_padding && std::max<std::size_t>(given.b.size, plan.products) <= most_streamed &&
         std::max(plan.limits.a, plan.limits.mask) <= Tape::longest_row;
}

template <class I>
std::optional<Tape> record(Context& context, const Patterns<I>& given, const Plan<I>& plan,
                           const Array<std::uint32_t>& counts) {
  std::vector<std::size_t> starts(counts.size() + 1);
  std::copy(counts.begin(), counts.end(), starts.begin() + 1);
  const std::size_t steps = accumulate_sizes(starts.data(), counts.size());
  const Tuning& tuning = plan.request.tuning;
  if (steps * sizeof(Tape::Step) + given.a.rows * sizeof(std::uint32_t) + plan.derived_bytes() > tuning.budget / 4 * 3)
    return std::nullopt;
  Tape tape{{"mspgemm::tape::steps", steps}, {"mspgemm::tape::row_map", given.a.rows + 1}};
  tape.row_map[0] = 0;

  Carver sizer;
  [[maybe_unused]] const isa::Recorder<I> sized(given, plan, sizer);
  const Scratch scratch =
      context.open_scratch(sizer.used(), plan.tasks.size(), tuning, tape.bytes() + plan.derived_bytes());
  std::vector<std::unique_ptr<isa::Recorder<I>>> recorders(scratch.workers());
  context.executor().for_each(
      "mspgemm::product::record", plan.tasks.size(), scratch.workers(), [&](int worker, std::size_t t) {
        if (!recorders[worker]) {
          Carver carver(scratch.claim(worker));
          recorders[worker] = std::make_unique<isa::Recorder<I>>(given, plan, carver);
        }
        Tape::Step* next = tape.steps.data() + starts[t];
        for (std::size_t i = plan.tasks[t].rows.begin; i < plan.tasks[t].rows.end; ++i) {
          const Span mask = given.mask.row(i);
          const Span a = given.a.row(i);
          if (mask.size() != 0 && a.size() != 0) {
            recorders[worker]->sieve.match(given.mask.entries + mask.begin, mask.size(), a, nullptr,
                                           [&](std::size_t m, std::size_t p, std::size_t q) {
                                             *next++ = {static_cast<std::uint32_t>(q),
                                                        static_cast<Tape::Place>(p - a.begin),
                                                        static_cast<Tape::Place>(m)};
                                           });
          }
          tape.row_map[i + 1] = static_cast<std::uint32_t>(next - tape.steps.data());
        }
        const std::size_t recorded = next - (tape.steps.data() + starts[t]);
        if (recorded != counts[t]) report_broken_bound("the products recorded for a task", recorded, counts[t]);
      });
  return tape;
}

#define MSPGEMM_IMPL_TAPE(I)                                    \
  template bool can_record(const Patterns<I>&, const Plan<I>&); \
  template std::optional<Tape> record(Context&, const Patterns<I>&, const Plan<I>&, const Array<std::uint32_t>&);
MSPGEMM_IMPL_FOR_EACH_INDICES(MSPGEMM_IMPL_TAPE)

}  // namespace mspgemm::impl
