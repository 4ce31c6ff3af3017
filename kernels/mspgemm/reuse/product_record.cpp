#include <mspgemm/accumulators/tuned/set_matcher.hpp>
#include <mspgemm/reuse/product_record.hpp>
#include <mspgemm/support/keep_bound.hpp>

namespace mspgemm::impl {
namespace MSPGEMM_IMPL_ISA {

template <class I>
class Recorder {
 public:
  Recorder(const Patterns<I>& given, const Plan<I>& plan, ScratchLayout& layout)
      : given_(given),
        stream_(given.a, given.b, given.b.row_map, layout),
        matcher_(stream_, given.mask.columns, plan, layout) {}

  /// Writes the steps of some rows, which begin at step `start`.
  void write(const CountedRows& counted, std::size_t start, const ProductRecord& record) {
    ProductRecord::Step* const steps = record.steps.data();
    std::size_t next = start;
    const std::size_t end = start + counted.products;
    for (std::size_t i = counted.rows.begin; i < counted.rows.end; ++i) {
      const Span mask = given_.mask.row(i);
      const Span a = given_.a.row(i);
      const auto add = [&](std::size_t m, std::size_t p, std::size_t q) {
        using Place = ProductRecord::Place;
        if (next < end)
          steps[next] = {static_cast<std::uint32_t>(q), static_cast<Place>(p - a.begin), static_cast<Place>(m)};
        ++next;
      };
      if (mask.size() != 0 && a.size() != 0)
        matcher_.match(given_.mask.entries + mask.begin, mask.size(), a, nullptr, add);
      record.row_map[i + 1] = static_cast<std::uint32_t>(next);
    }
    if (next != end) report_broken_bound("the products recorded for some rows", next - start, counted.products);
  }

 private:
  const Patterns<I>& given_;
  tuned::VectorStream<I> stream_;
  tuned::SetMatcher<I> matcher_;
};

}  // namespace MSPGEMM_IMPL_ISA

std::vector<CountedRows> count_by_rows(const std::vector<Task>& tasks, const Array<std::uint32_t>& counts) {
  std::vector<CountedRows> counted;
  for (std::size_t t = 0, products = 0; t < tasks.size(); ++t) {
    products += counts[t];
    if (tasks[t].ends_rows) counted.push_back({tasks[t].rows, std::exchange(products, 0)});
  }
  return counted;
}

template <class I>
ProductRecord record_products(CallResources& call, const Patterns<I>& given, const Plan<I>& plan,
                              const std::vector<CountedRows>& counted) {
  const bool fits_steps = given.mask.columns <= table_padding &&
                          std::max<std::size_t>(given.b.size, plan.products) <= most_streamed &&
                          std::max(plan.limits.a, plan.limits.mask) <= ProductRecord::longest_row;
  if (plan.request.algorithm != Algorithm::Auto || !given.b.exists() || plan.shared_rows != 0 || !fits_steps) return {};
  std::vector<std::size_t> starts{0};
  for (const CountedRows& rows : counted) starts.push_back(starts.back() + rows.products);
  const std::size_t bytes =
      starts.back() * sizeof(ProductRecord::Step) + given.a.rows * sizeof(std::uint32_t) + plan.derived_bytes();
  if (bytes > plan.request.tuning.budget / 4 * 3) return {};

  ProductRecord record{{"mspgemm::record::steps", starts.back()}, {"mspgemm::record::row_map", given.a.rows + 1}};
  record.row_map[0] = 0;
  const auto make = [&](ScratchLayout& layout) { return isa::Recorder<I>(given, plan, layout); };
  const auto write = [&](auto& recorder, std::size_t t) { recorder.write(counted[t], starts[t], record); };
  call.for_each_task("mspgemm::product::record", counted.size(), plan.request.tuning, bytes, make, write);
  return record;
}

MSPGEMM_IMPL_INSTANTIATE(record_products);

}  // namespace mspgemm::impl
