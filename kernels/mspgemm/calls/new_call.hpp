#pragma once

// The calls that return a whole product as a new matrix, of points or of blocks.

#include <mspgemm/calls/into_call.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

/// A matrix on the pattern of `outline`, which it shares unless it `copies`, with values that are yet to be written.
template <class Like, class Value, class Space, class Outline>
auto on_pattern_of(const Space& space, const Options& options, const Outline& outline, Shape block, bool copies) {
  using Matrix = MatrixLike<MatrixOf<Like>, Value>;
  auto graph = outline.graph;
  MatrixParts<Matrix> c;
  const std::size_t size = graph.entries.extent(0);
  c.values = allocate_view<typename Matrix::values_type>("mspgemm::matrix::values", size, block.rows * block.columns);
  if (copies) {
    c.allocate_rows(outline.numRows());
    c.allocate_entries(size);
    calls::with_loops(space, options, [&](const auto& loops) {
      convert_indices(loops, graph.row_map.data(), c.row_map.extent(0), c.row_map.data());
      convert_indices(loops, graph.entries.data(), size, c.entries.data());
    });
    graph = decltype(graph)(c.entries, c.row_map);
  }
  return from_outline<Like>(Matrix("mspgemm::matrix", outline.numCols(), c.values, graph), block);
}

/// Gives its values to a C that has the product's own pattern. That is the mask now, so there is no complement.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring>
void fill_product(const Space& space, Kept* kept, Options options, const AOperand& A, const BOperand& B,
                  const CMatrix& C, const Semiring& semiring) {
  options.mask = MaskMode::Keep;
  options.count_dropped = false;
  calls::multiply_into(space, kept, A, B, C, semiring, isa::rule_for(semiring, Update::Overwrite), options);
}

/// M .* (A·B). Block matrices get their pattern from the product of their outlines.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring>
auto new_product(const Space& space, const Options& options, const Mask& M, const AOperand& A, const BOperand& B,
                 const Semiring& semiring) {
  if constexpr (has_blocks<AOperand>) {
    std::optional<Sizes> of_mask;
    if constexpr (has_blocks<Mask>) of_mask = sizes_of("the mask M", M);
    const Shape block = check_factors({sizes_of("A", A), sizes_of("B", B)}, of_mask).block;
    require_tuned_path(options);
    const auto outline =
        calls::new_product(space, options, outline_of(M), outline_of(A), outline_of(B), PatternSemiring());
    auto C = calls::on_pattern_of<AOperand, ValueOf<AOperand>>(space, options, outline, block, false);
    calls::fill_product(space, Afresh(), options, A, B, C, semiring);
    return C;
  } else {
    return calls::compute(space, Afresh(), options, as_mask(M, A, B), A, B, semiring,
                          isa::NewMatrix<Stored<AOperand>, Semiring>());
  }
}

/// Returns `find()` the first time. After that, `fill(kept, C)` gives its values to a copy of the pattern that was
/// found. No result shares an array with the keeper, so the caller may change it.
template <class Space, class Find, class Fill>
auto find_or_fill(const Space& space, Kept* kept, const Options& options, const Find& find, const Fill& fill) {
  if (kept == nullptr) return find();
  using Result = decltype(find());
  struct State {
    std::optional<typename MatrixOf<Result>::staticcrsgraph_type> graph;
    typename MatrixOf<Result>::ordinal_type columns = 0;
    Shape block;
    Kept product;
  };
  const auto state = state_of<State>(kept);
  const auto copy = [&](const auto& outline, Shape block) {
    return calls::on_pattern_of<Result, ValueOf<Result>>(space, options, outline, block, true);
  };
  if (state->graph) {
    Result C = copy(MatrixOf<Result>("mspgemm::outline", state->columns, {}, *state->graph), state->block);
    fill(&state->product, C);
    return C;
  }
  Result C = find();
  state->columns = outline_of(C).numCols();
  state->block = block_of(C);
  state->graph = outline_of(copy(outline_of(C), state->block)).graph;
  return C;
}

/// A call without a handle does not compile `fill`.
template <class Space, class Find, class Fill>
auto find_or_fill(const Space& /*space*/, Afresh /*keeper*/, const Options& /*options*/, const Find& find,
                  const Fill& /*fill*/) {
  return find();
}

/// The same as `new_product`, where later calls on a keeper are products into the pattern that the first one found.
template <class Space, class Keeper, class Mask, class AOperand, class BOperand, class Semiring>
auto repeated_product(const Space& space, Keeper&& keeper, const Options& options, const Mask& M, const AOperand& A,
                      const BOperand& B, const Semiring& semiring) {
  return calls::find_or_fill(
      space, keeper, options, [&] { return calls::new_product(space, options, M, A, B, semiring); },
      [&](Kept* kept, const auto& C) { calls::fill_product(space, kept, options, A, B, C, semiring); });
}

template <class Space, class Keeper, class Semiring, class AOperand, class BOperand>
auto unmasked_call(const char* label, const Space& space, Keeper&& keeper, const Semiring& semiring,
                   const Options& options, const AOperand& A, const BOperand& B) {
  using Points = CheckFactors<Space, AOperand, BOperand, Semiring>;
  if constexpr (CheckKind<Points, Space, Semiring, void, AOperand, BOperand>::passes) {
    const ProfilingRegion region(label);
    const auto run = [&](auto&& kept, const Options& own) {
      return calls::repeated_product(space, kept, own, no_mask, A, B, semiring);
    };
    return calls::on_keeper(space, keeper, &HandleState::unmasked, options, run, "AB", A, B);
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
