#include <mspgemm/graph/impl/pair_scores.hpp>

#include "arrays.hpp"

namespace mspgemm::python {
namespace {

template <class I>
impl::Pattern<I> pattern_in(const Operand& operand) {
  using Ordinal = typename I::Ordinal;
  return {static_cast<std::size_t>(operand.rows), static_cast<std::size_t>(operand.columns), operand.entries.size,
          reinterpret_cast<const typename I::Offset*>(data_of<Ordinal>(operand.row_map)),
          data_of<Ordinal>(operand.entries)};
}

/// Returns `call(indices)`, with the index types of this array.
template <class Call>
Result with_indices_of(const Array& array, const Call& call) {
  return array.type == Type::Int32 ? call(impl::Index32Offset32()) : call(impl::Index64Offset64());
}

}  // namespace

void check_pairs(const ListedPairs& pairs, std::int64_t rows, std::int64_t columns, const char* matrix) {
  impl::check_pairs(borrow_pairs(pairs), {rows, columns}, matrix);
}

Result group_pairs(const ListedPairs& pairs, std::int64_t rows, std::int64_t columns, bool is_narrow,
                   const Options& options) {
  const auto group = [&](auto indices) -> Result {
    const auto pattern = impl::pattern_of_pairs<decltype(indices)>(impl::make_executor(Space(), options.max_threads),
                                                                   borrow_pairs(pairs), {rows, columns});
    return {hand_over(pattern.own_row_map), hand_over(pattern.own_entries), hand_over(pattern.positions)};
  };
  return is_narrow ? group(impl::Index32Offset32()) : group(impl::Index64Offset64());
}

Result list_terms(const Operand& a, const std::optional<Operand>& b, bool is_b_transposed, const ListedPairs& pairs) {
  return with_indices_of(a.row_map, [&](auto indices) -> Result {
    using I = decltype(indices);
    impl::Patterns<I> given{{}, pattern_in<I>(a), {}, {}};
    if (b) (is_b_transposed ? given.bt : given.b) = pattern_in<I>(*b);
    auto terms = impl::list_terms(given, borrow_pairs(pairs));
    if (!terms) return {};
    return {hand_over(std::move(terms->starts)), hand_over(std::move(terms->in_a)), hand_over(std::move(terms->in_b))};
  });
}

Result score_few_pairs(const Operand& adjacency, bool is_symmetric, const ListedPairs& pairs, int measure) {
  return with_indices_of(adjacency.row_map, [&](auto indices) -> Result {
    auto scores = impl::score_few_pairs(pattern_in<decltype(indices)>(adjacency), is_symmetric, borrow_pairs(pairs),
                                        static_cast<graph::LinkMeasure>(measure));
    return scores ? Result{hand_over(std::move(*scores))} : Result{};
  });
}

}  // namespace mspgemm::python
