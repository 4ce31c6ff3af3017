#pragma once

// From a caller's matrices to a Chain.

#include <mspgemm/calls/compute.hpp>
#include <mspgemm/destinations/new_matrix.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Whether a Chain can compute this product.
template <class Space, class Semiring, class... Operands>
inline constexpr bool may_chain = is_host_space<Space> && !std::is_same_v<typename Semiring::value_type, bool> &&
                                  std::is_same_v<Semiring, PlusTimes<typename Semiring::value_type>> &&
                                  (std::is_same_v<ValueOf<Operands>, typename Semiring::value_type> && ...);

/// The names of so many factors.
inline const char* factor_name(std::size_t factors, std::size_t n) {
  return factors == 2 ? std::array{"A", "B"}.at(n) : std::array{"R", "A", "P"}.at(n);
}

/// Returns the chain of these operands, or null if it declines them. `c` is null for a new matrix.
template <class I, class Result, class... Operands>
auto chain_of(CallResources& call, Kept* kept, const Result* c, const Operands&... operands) {
  using Own = Chain<I, ValueOf<Result>>;
  struct State {
    bool is_prepared = false;
    std::shared_ptr<Own> chain;
  };
  const auto state = state_of<State>(kept);
  if (!state->is_prepared) {
    const auto chain = std::make_shared<Own>();
    std::size_t n = 0;
    (chain->inputs.add(call.executor, factor_name(sizeof...(Operands), n++), operands), ...);
    if (c != nullptr) chain->inputs.add_result(call.executor, *c);
    if (chain->prepare(call)) state->chain = chain;
    state->is_prepared = true;
  }
  if (state->chain != nullptr) state->chain->inputs.point_at(c, operands...);
  return state->chain;
}

/// To a destination, a chain is as any other product.
template <class I, class T>
struct ChainProduct {
  CallResources& call;
  Chain<I, T>& chain;

  void run_tasks(const Receiver<I, T>& receiver) { chain.update(call, receiver); }
};

/// Gives the product to an OwnMatrix. Returns false if the chain declines it.
template <class Space, class Destination, class First, class... Others>
bool chain_into(const Space& space, Kept* kept, Options options, const Destination& destination, const First& first,
                const Others&... others) {
  using I = IndicesFor<MatrixOf<First>, MatrixOf<Others>..., MatrixOf<decltype(destination.matrix)>>;
  if (kept == nullptr) options.expected_calls = 1;
  CallResources call(make_executor(space, options.max_threads), options);
  const auto chain = chain_of<I>(call, kept, &destination.matrix, first, others...);
  if (chain == nullptr) return false;
  ChainProduct<I, typename Destination::Value> product{call, *chain};
  call.finish(destination(product));
  return true;
}

/// The outline of the product, whose blocks have this shape. None if the chain declines it.
template <class Matrix, class Space, class... Operands>
std::optional<Matrix> chain_matrix(const Space& space, const Options& options, Shape shape, Shape block,
                                   const Operands&... operands) {
  using I = IndicesFor<Matrix, MatrixOf<Operands>...>;
  CallResources call(make_executor(space, options.max_threads), options);
  const auto chain = chain_of<I>(call, Afresh(), static_cast<const Matrix*>(nullptr), operands...);
  if (chain == nullptr) return std::nullopt;
  const auto area = static_cast<std::size_t>(block.rows * block.columns);
  const Array<typename I::Offset> row_map("mspgemm::product::row_map", shape.rows + 1);
  MatrixParts<Matrix> c;
  chain->build(call, row_map.data(), [&](std::size_t size) {
    check_result_size(size, true, most_entries<Matrix>, entry_bytes<Matrix> + (area - 1) * sizeof(ValueOf<Matrix>));
    c.allocate_entries(size);
    c.allocate_values(size * area);
    return std::pair(reinterpret_cast<typename I::Ordinal*>(c.entries.data()), c.values.data());
  });
  c.allocate_rows(shape.rows);
  convert_indices(call.executor, row_map.data(), row_map.size(), c.row_map.data());
  call.c_arrays = {range_of(c.row_map), range_of(c.entries), range_of(c.values)};
  return call.finish(c.assemble(shape.columns));
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
