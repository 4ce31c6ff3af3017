#pragma once

// Counting the products that fall outside C's pattern.

#include <mspgemm/calls/compute.hpp>
#include <mspgemm/destinations/new_matrix.hpp>
#include <mspgemm/destinations/term_count.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// The pairs of an entry of the first factor and one of the product of the others. It takes bare patterns, so that the
/// library can hold it ready for all types of values.
template <class Space, class I>
std::uint64_t count_outside(const Space& space, Options options, const Structure<I>& c,
                            const std::vector<Structure<I>>& factors) {
  using Counts = KokkosSparse::CrsMatrix<PatternSemiring::value_type, typename I::Ordinal, typename Space::device_type,
                                         void, typename I::Offset>;
  const auto view = [](const Pattern<I>& pattern) { return view_as<Counts>(pattern); };
  Report report;
  options.report = &report;
  options.workspace = nullptr;
  options.inputs = Inputs::Check;
  Counts right = view(factors.back());
  if (factors.size() == 3) {
    const Counts left = view(factors[1]);
    right = calls::compute(space, Afresh(), options, as_mask(no_mask, left, right), left, right, PatternSemiring(),
                           isa::NewMatrix<Counts, PatternSemiring>());
  }
  const std::uint64_t inside =
      calls::compute(space, Afresh(), options, view(c), view(factors[0]), right, PatternSemiring(), isa::TermCount());
  return report.products - inside;
}

#if defined(MSPGEMM_IMPL_MATCHES_LIBRARY) && !defined(MSPGEMM_IMPL_TUNED_ONLY)
MSPGEMM_IMPL_FUNCTION(extern, count_outside<Host, Index32Offset64>);
#endif

template <class I, class Space, class Operand>
[[gnu::noinline]] Structure<I> by_rows(const Space& space, const Options& options, const Operand& operand) {
  return calls::with_loops(space, options, [&](const auto& loops) {
    InputMatrix<I> input(loops, "", outline_of(stored(operand)));
    if (turns(operand)) input.turn(loops, false);
    return input.structure;
  });
}

/// Runs a product into C as `run(agree)`, and fills `Report::dropped` if the options ask for that. It counts
/// when `run` calls `agree`: the operands have then passed their checks, and C has not yet changed.
template <class Space, class Run, class CMatrix, class First, class... Others>
void with_dropped(const Space& space, const Options& options, const std::function<void()>& agree, const Run& run,
                  const CMatrix& C, const First& first, const Others&... others) {
  require_plain_mask(options);
  if (options.count_dropped && options.report == nullptr)
    throw std::invalid_argument("Options::count_dropped is set, but there is no Options::report to hold the count");
  std::uint64_t dropped = 0;
  const std::function<void()> count = [&] {
    using I = Indices<typename IndicesFor<MatrixOf<First>>::Ordinal, std::uint64_t>;
    const auto rows = [&](const auto& operand) { return calls::by_rows<I>(space, options, operand); };
    dropped = calls::count_outside<Space, I>(space, options, rows(C), {rows(first), rows(others)...});
    agree();
  };
  run(options.count_dropped ? count : agree);
  const Shape block = block_of(first);
  if (options.count_dropped) options.report->dropped = dropped * block.rows * block.columns * block_of(C).columns;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
