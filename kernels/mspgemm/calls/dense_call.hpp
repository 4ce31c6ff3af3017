#pragma once

// The calls that have a dense operand.

#include <mspgemm/calls/compute.hpp>
#include <mspgemm/dense/host_dots.hpp>
#include <mspgemm/dense/team_dots.hpp>
#include <mspgemm/destinations/new_matrix.hpp>
#include <mspgemm/destinations/update_rules.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_CALLS {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

template <class Value>
struct StoreNew {
  Value* values;
  const Value* weights = nullptr;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(std::size_t first, std::size_t count, const Value* sums) const {
    Value* const own = values + first;
    if constexpr (is_number<Value>) {
      if (const Value* const all = weights) {
        for (std::size_t e = 0; e < count; ++e) own[e] = wrapping_multiply(all[first + e], sums[e]);
        return;
      }
    }
    for (std::size_t e = 0; e < count; ++e) own[e] = sums[e];
  }
};

template <class Value>
struct StoreScaled {
  Value* values;
  isa::Scaled<Value> rule;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(std::size_t first, std::size_t count, const Value* sums) const {
    rule([&, own = values + first](const auto update) {
      for (std::size_t e = 0; e < count; ++e) update(own[e], sums[e]);
    });
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

/// Stands for the result of a call that writes into no matrix of the caller's.
struct NoResult {
  Kokkos::View<const char*, Kokkos::HostSpace> values{};
};

/// A handle lends these calls its options, and keeps nothing for them.
inline Options own_options(Afresh /*keeper*/, const Options& given) { return check_options(given), given; }
inline Options own_options(Handle& handle, const Options& given) {
  return own_options(Afresh(), with_call_options(handle.options(), given));
}

/// Gives `store` the product at the places, which are a pattern or pairs, and fills the report.
template <class Loops, class X, class Y, class Semiring, class Places, class Store, class Result = NoResult>
void multiply_dense(const Loops& loops, const Options& options, const X& left, const Y& right, const Semiring& semiring,
                    const Places& places, const Store& store, const Result& result = {}) {
  using Types = ValueTypes<Semiring, ValueOf<X>, ValueOf<Y>>;
  const auto x = lines_of<false, typename Types::AWide>(loops, "X", left, semiring, options.inputs, result);
  const auto y = lines_of<true, typename Types::BWide>(loops, "Y", right, semiring, options.inputs, result);
  const isa::Factors<Semiring, decltype(x.lines), decltype(y.lines)> factors{semiring, x.lines, y.lines};
  Report report;
  throw_if_stopped(options);
  const char* const method =
      isa::compute_dots(loops, options, factors, places, store, !std::is_same_v<Result, NoResult>, report);
  if (options.report == nullptr) return;
  report.products = count_of(places) * factors.length();
  report.accumulators[method] = {static_cast<std::uint64_t>(shape_of(left).rows), report.products};
  report.phases = 1;
  *options.report = std::move(report);
}

template <class Loops, class Mask, class X, class Y, class Semiring>
auto new_dense_product(const Loops& loops, const Options& options, const Mask& M, const X& left, const Y& right,
                       const Semiring& semiring) {
  using Value = typename Semiring::value_type;
  using Device = typename std::conditional_t<is_crs_matrix<Mask> || is_weighted<Mask>, Mask, MatrixOf<X>>::device_type;
  using Matrix = KokkosSparse::CrsMatrix<Value, typename Mask::non_const_ordinal_type, Device, void,
                                         typename Mask::non_const_size_type>;
  check_factors({{"X", shape_of(left)}, {"Y", shape_of(right)}}, Sizes{"the mask M", shape_of(M)});
  check_weighing(M, options);
  InputMatrix<IndicesOn<Loops, Mask>> mask(loops, "M", M);
  if (options.inputs == Inputs::Check) mask.check_and_sort(loops, weighs(M));
  Array<Value> copy;
  const Value* const weights = weights_of(loops, mask, M, copy);

  auto places = mask.structure;
  if (allows_all<Mask> || options.mask == MaskMode::Complement) {
    const bool is_countless = places.rows != 0 && places.columns > SIZE_MAX / places.rows;
    const std::size_t size = is_countless ? SIZE_MAX : places.rows * places.columns - places.size;
    check_result_size(size, !is_countless, isa::most_entries<Matrix>,
                      is_on_host<Matrix> ? isa::entry_bytes<Matrix> : 0);
    places = complement_of(loops, mask.structure.pattern());
  }
  MatrixParts<Matrix> c;
  c.allocate_rows(places.rows);
  c.allocate_entries(places.size);
  c.allocate_values(places.size);
  convert_indices(loops, places.row_map, places.rows + 1, c.row_map.data());
  convert_indices(loops, places.entries, places.size, c.entries.data());
  calls::multiply_dense(loops, options, left, right, semiring, places.pattern(),
                        StoreNew<Value>{c.values.data(), weights});
  return c.assemble(places.columns);
}

template <class Space, class Keeper, class Semiring, class Mask, class X, class Y>
auto dense_call(const char* label, const Space& space, Keeper&& keeper, const Semiring& semiring, const Options& given,
                const Mask& M, const X& left, const Y& right) {
  if constexpr (all_pass<CheckAnyMask<Space, Mask, Semiring>, CheckDenseFactors<Space, X, Y, Semiring>>) {
    const ProfilingRegion region(label);
    const Options options = own_options(keeper, given);
    return calls::with_loops(space, options, [&](const auto& loops) {
      return calls::new_dense_product(loops, options, as_mask(M, left, right), left, right, semiring);
    });
  }
}

template <class Space, class X, class Y, class CMatrix, class Value>
auto dense_into_call(const Space& space, const X& left, const Y& right, const CMatrix& C,
                     const isa::Scaled<Value>& rule, const Options& options) {
  using Semiring = PlusTimes<Value>;
  if constexpr (all_pass<CheckDenseFactors<Space, X, Y, Semiring>, CheckResult<Space, CMatrix, Semiring>>) {
    const ProfilingRegion region("mspgemm::masked_gemm_into");
    check_options(options);
    require_plain_mask(options);
    if (options.count_dropped) throw std::invalid_argument("Options::count_dropped is only for sparse operands");
    check_factors({{"X", shape_of(left)}, {"Y", shape_of(right)}}, Sizes{"C", shape_of(C)});
    check_values("C", C);
    calls::with_loops(space, options, [&](const auto& loops) {
      const InputMatrix<IndicesOn<std::decay_t<decltype(loops)>, CMatrix>> c(loops, "C", C);
      if (options.inputs == Inputs::Check) check_result_pattern(loops, "C", c.structure.pattern());
      calls::multiply_dense(loops, options, left, right, Semiring(), c.structure.pattern(),
                            StoreScaled<Value>{C.values.data(), rule}, C);
    });
  }
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_CALLS
