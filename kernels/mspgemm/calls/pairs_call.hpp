#pragma once

// The product at a list of places.

#include <mspgemm/calls/dense_call.hpp>
#include <mspgemm/calls/into_call.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// For a few pairs, from their own rows alone. Returns false if they are not so few.
template <class AMatrix, class BOperand, class Semiring, class Value>
bool sum_few_pairs(const Executor& executor, const Options& options, const Pairs& pairs, const AMatrix& A,
                   const BOperand& B, const Semiring& semiring, Value* sums) {
  using I = IndicesFor<AMatrix, Stored<BOperand>>;
  using Types = ValueTypes<Semiring, ValueOf<AMatrix>, ValueOf<BOperand>>;
  using Operands = isa::Operands<I, Semiring, typename Types::A, typename Types::B>;
  const InputMatrix<I> a(executor, "A", A);
  const InputMatrix<I> b(executor, "B", stored(B));
  Patterns<I> given{{}, a.structure, {}, {}};
  (turns(B) ? given.bt : given.b) = b.structure;
  const std::optional<PairTerms> terms = list_terms(given, pairs);
  if (!terms) return false;
  Operands operands{{}, semiring};
  if constexpr (reads_a<Semiring>) check_values("A", A), operands.a_values = A.values.data();
  if constexpr (reads_b<Semiring>) check_values("B", B), operands.b_values = stored(B).values.data();
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    sums[n] = semiring.zero();
    for (std::size_t t = terms->starts[n]; t < terms->starts[n + 1]; ++t)
      operands.add(sums[n], terms->in_a[t], terms->in_b[t]);
  }
  if (options.report == nullptr) return true;
  *options.report = {};
  options.report->accumulators["terms"] = {pairs.size(), options.report->products = terms->in_a.size()};
  options.report->workers = 1;
  return true;
}

/// A product into the pattern of the pairs.
template <class Space, class AOperand, class BOperand, class Semiring, class Value>
void sum_many_pairs(const Space& space, const Executor& executor, const Options& options, const Pairs& pairs,
                    const AOperand& A, const BOperand& B, const Semiring& semiring, Value* sums) {
  using I = IndicesFor<Stored<AOperand>, Stored<BOperand>>;
  using Matrix =
      KokkosSparse::CrsMatrix<Value, typename I::Ordinal, typename Space::device_type, void, typename I::Offset>;
  const PairPattern<I> places = pattern_of_pairs<I>(executor, pairs, {shape_of(A).rows, shape_of(B).columns});
  const Array<Value> values("mspgemm::pairs::values", places.size);
  calls::multiply_into(space, Afresh(), A, B, view_as<Matrix>(places, values.data()), semiring,
                       isa::rule_for(semiring, Update::Overwrite), options);
  executor.each(
      "mspgemm::pairs::deliver", pairs.size(),
      [=, from = values.data(), positions = places.positions.data()](std::size_t n) { sums[n] = from[positions[n]]; });
}

template <class Space, class Keeper, class Semiring, class Rows, class Columns, class AOperand, class BOperand>
auto pairs_call(const char* label, const Space& space, Keeper&& keeper, const Semiring& semiring, const Options& given,
                const Rows& rows, const Columns& columns, const AOperand& A, const BOperand& B) {
  constexpr bool has_dense = is_dense<AOperand> || is_dense<BOperand>;
  using OfFactors = std::conditional_t<has_dense, CheckDenseFactors<Space, AOperand, BOperand, Semiring>,
                                       CheckFactors<Space, AOperand, BOperand, Semiring>>;
  if constexpr (all_pass<CheckPairs<Space, Rows, Columns>, OfFactors>) {
    const ProfilingRegion region(label);
    const Options options = own_options(keeper, given);
    if (options.mask != MaskMode::Keep) throw std::invalid_argument("Options::mask is Complement, but pairs have none");
    if (!rows.span_is_contiguous() || !columns.span_is_contiguous())
      throw std::invalid_argument("the Views of the rows and the columns must be contiguous");
    const Executor executor = make_executor(space, options.max_threads);
    const Pairs pairs{{rows.data(), rows.extent(0)}, {columns.data(), columns.extent(0)}};
    check_pairs(pairs, check_factors({{"A", shape_of(A)}, {"B", shape_of(B)}}).shape, "the product");
    throw_if_stopped(options);
    using Sums = SumsLike<MatrixOf<AOperand>, Semiring>;
    Sums sums = allocate_view<Sums>("mspgemm::product::at", pairs.size());
    if constexpr (has_dense) {
      calls::multiply_dense(executor, options, A, B, semiring, pairs, StoreNew<typename Sums::value_type>{sums.data()});
    } else {
      if constexpr (!is_transposed<AOperand>) {
        if (calls::sum_few_pairs(executor, options, pairs, A, B, semiring, sums.data())) return sums;
      }
      calls::sum_many_pairs(space, executor, options, pairs, A, B, semiring, sums.data());
    }
    return sums;
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
