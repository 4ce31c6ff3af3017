#pragma once

// The general path, from a caller's matrices to a destination. It is plain Kokkos, and runs on any execution space.

#include <mspgemm/general/inputs.hpp>
#include <mspgemm/general/launching.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// A product of prepared operands, which a destination may run, and run again.
template <class Space, class I, class Semiring, class AValue, class BValue>
class Product {
 public:
  using Value = typename Semiring::value_type;
  using Operands = isa::Operands<I, Semiring, AValue, BValue>;

  /// `given` has B by rows or by columns, and `b_values` are in that order.
  Product(const Kernels<Space>& on, const Patterns<I>& given, const Semiring& given_semiring, const AValue* a_values,
          const BValue* b_values, const Options& options, Report& filled)
      : kernels(on),
        operands{{given, nullptr, options, {}, options.mask == MaskMode::Complement, false}, given_semiring, a_values},
        report(filled) {
    (given.b.exists() ? operands.b_values : operands.bt_values) = b_values;
  }

  const Kernels<Space>& kernels;
  Operands operands;
  Report& report;
  const Semiring& semiring = operands.semiring;
  std::size_t rows = operands.mask.rows;
  std::size_t columns = operands.mask.columns;
  /// If the mask is a sorted copy, where each of its entries is in the caller's.
  const Offset* mask_sources = nullptr;

  /// Gives every row to a sink; see execution/sink.hpp. `begin` is for a sink that changes the caller's matrix. It is
  /// called after all that can fail and before the first row, and the product then no longer stops.
  template <class Sink>
  void run(const Sink& sink, const std::function<void()>& begin = {}) {
    if (!schedule_) plan();
    LauncherFor<Space, Operands, Sink>::run(*schedule_, operands, sink, false, begin);
  }

  /// The same entries, in any order, with values that mean nothing.
  template <class Sink>
  void run_symbolic(const Sink& sink) {
    if (!schedule_) plan();
    LauncherFor<Space, typename Operands::Symbolic, Sink>::run(*schedule_, operands.symbolic(), sink, true, {});
  }

 private:
  /// Measures the rows, chooses the scheme, and stores B as that needs it.
  void plan();

  Turned<I, BValue> turned_;
  Array<Offset> products_;
  Array<Offset> long_rows_;
  std::optional<Schedule<Space, I>> schedule_;
};

template <class Space, class I, class Semiring, class AValue, class BValue>
void Product<Space, I, Semiring, AValue, BValue>::plan() {
  Options& options = operands.options;
  if (!operands.b.exists()) {
    operands.b = turned_ = {kernels, operands.bt, operands.bt_values, semiring};
    operands.b_values = turned_.values.data();
  }
  products_ = allocate<Offset>(kernels, "mspgemm::general::products", rows);
  operands.row_products = products_.data();
  operands.b_starts = operands.b.row_map;
  ProductSize work{rows, columns, operands.a.size, operands.mask.size,
                   count_products(kernels, operands.a, operands.b, products_.data())};
  const Capacity capacity(options, is_host_space<Space>, concurrency_of(kernels.space),
                          Kokkos::TeamPolicy<Space>::vector_length_max(), work);
  options.algorithm =
      choose_scheme(options, work, capacity, sizeof(Value), !are_mostly_unused(columns, operands.b.size));
  if (has_trait(options.algorithm, PullsColumns) && !operands.bt.exists()) {
    operands.bt = turned_ = {kernels, operands.b, operands.b_values, semiring};
    operands.bt_values = turned_.values.data();
  }

  RowSizes<I> sizes{operands, products_.data(), operands.complement, merges(options.algorithm), capacity.most_short};
  long_rows_ = survey(kernels, sizes, work);
  sizes.long_rows = long_rows_.data();
  schedule_.emplace(Schedule<Space, I>{kernels, work, capacity, sizes, report});

  report.products = work.products;
  report.accumulators[name(options.algorithm)] = {work.rows, work.products};
  report.phases = 1;
  report.shared_rows = work.long_rows;
  report.transposed = turned_.exists();
  report.budget_bytes = capacity.budget;
  report.simd = "portable";
  report.path = Path::Portable;
}

/// Returns `destination(product)`.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto compute(const Space& space, const Options& options, const Mask& M, const AOperand& A, const BOperand& B,
             const Semiring& semiring, const Destination& destination) {
  check_options(options);
  const Kernels<Space> kernels(space);
  InputMatrices<Indices<typename IndicesFor<Stored<AOperand>>::Ordinal, Offset>> inputs(kernels, M, A, B,
                                                                                        Destination::use);
  inputs.prepare(kernels, {options.inputs, reads_a<Semiring>, reads_b<Semiring>});
  if (inputs.may_have_unsorted_mask) {
    const auto given = inputs.mask.structure;
    inputs.mask.check_and_sort(kernels);
    if (inputs.mask.had_repeats()) reject(kernels, "C", given.pattern());
  }
  return inputs.with_values(kernels, M, A, B, semiring, [&](const auto* a_values, const auto* b_values) {
    Report report;
    Product product(kernels, inputs.patterns(), semiring, a_values, b_values, options, report);
    Array<typename Semiring::value_type> weights;
    product.operands.weights = weights_of(kernels, inputs.mask, M, weights);
    product.mask_sources = inputs.mask.structure.sources.data();
    auto result = destination(product);
    if (options.report != nullptr) *options.report = std::move(report);
    return result;
  });
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
