#pragma once

// The public calls on the general path, which is plain Kokkos and runs on any execution space.

#include <mspgemm/execution/update_rules.hpp>
#include <mspgemm/general/destinations.hpp>
#include <mspgemm/general/product.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// Checks a call's operands, and returns `run(mask, a, b)`. If the mask gets the product, it is checked in any case,
/// and values that A or B share with it are copied.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Run>
auto with_inputs(const Space& space, const Mask& M, const AOperand& A, const BOperand& B, const Semiring& semiring,
                 const Options& options, MaskRole role, const Run& run) {
  assert_operands<Space, Mask, AOperand, BOperand>();
  using Ordinal = OrdinalOf<AOperand>;
  using Types = ValueTypes<Semiring, typename Stored<AOperand>::non_const_value_type,
                           typename Stored<BOperand>::non_const_value_type>;
  const bool is_result = role == MaskRole::Result;
  check_options(options);
  check_shapes(shape_of(M), shape_of(A), shape_of(B), is_result ? "C" : "the mask M");
  require_launching(space);
  [[maybe_unused]] const AllThreadsStart all_threads{};

  const Input<Space, Ordinal, AOperand> a(space, "A", A, options.inputs, reads_a<Semiring>);
  const Input<Space, Ordinal, BOperand> b(space, "B", B, options.inputs, reads_b<Semiring>);
  const char* const name = is_result ? "C" : "M";
  const auto given = structure_of<Ordinal>(space, name, M);
  const auto mask = is_result || options.inputs == Inputs::Check ? checked(space, name, given) : given;
  if (is_result && mask.size != given.size) reject(space, name, given);

  const bool copies_a = is_result && share_values(stored(A), M);
  const bool copies_b = is_result && share_values(stored(B), M);
  if constexpr (Types::widens) {
    if (a.had_repeats() || b.had_repeats()) {
      return run(mask, a.template with_values<typename Types::AWide>(space, semiring, copies_a),
                 b.template with_values<typename Types::BWide>(space, semiring, copies_b));
    }
  }
  return run(mask, a.template with_values<typename Types::A>(space, semiring, copies_a),
             b.template with_values<typename Types::B>(space, semiring, copies_b));
}

inline void hand_over(Report& report, const Options& options) {
  if (options.report != nullptr) *options.report = std::move(report);
}

/// Moves each row from `starts` in the staged arrays to its place in C. Either array of values may be null.
template <class Space, class Ordinal, class Value>
void close_up(const Space& space, std::size_t rows, const StoredRows<Ordinal, Value>& staged,
              const StoredRows<Ordinal, Value>& c) {
  const auto move = KOKKOS_LAMBDA(std::size_t i) {
    const std::size_t from = staged.starts[i];
    const std::size_t to = c.starts[i];
    const std::size_t size = c.starts[i + 1] - to;
    for (std::size_t e = 0; e < size; ++e) c.columns[to + e] = staged.columns[from + e];
    for (std::size_t e = 0; c.values != nullptr && e < size; ++e) c.values[to + e] = staged.values[from + e];
  };
  for_each(space, "mspgemm::general::close_up", rows, move);
}

/// Count, scan, fill. A plain mask bounds each row, so one phase can keep the rows as it counts them.
/// Without `WithValues`, C's values are zero.
template <class C, bool WithValues, class Space, class Ordinal, class Semiring, class AValue, class BValue>
C build(const Space& space, Product<Space, Ordinal, Semiring, AValue, BValue> product, const Options& options) {
  using Value = typename Semiring::value_type;
  const auto mask = product.mask().view();
  const bool is_staged = options.mask == MaskMode::Keep && options.phases != Phases::Two;
  const auto row_map = zeros(space, "mspgemm::general::row_map", mask.rows + 1);
  const Vector<Space, Ordinal> columns("mspgemm::general::staged_columns", is_staged ? mask.size : 0);
  const Vector<Space, Value> values("mspgemm::general::staged_values", is_staged && WithValues ? mask.size : 0);
  const StoredRows<Ordinal, Value> staged{row_map.data(), mask.row_map, columns.data(),
                                          WithValues ? values.data() : nullptr};
  is_staged ? product.run(staged)
            : product.run_symbolic(StoredRows<Ordinal, PatternSemiring::value_type>{row_map.data()});

  const std::size_t size = scan(space, row_map.data(), mask.rows);
  check_result_size(size, true, std::numeric_limits<typename C::size_type>::max(),
                    is_on_host<C> ? sizeof(typename C::value_type) + sizeof(Ordinal) : 0);
  MatrixParts<C> c;
  c.allocate_rows(mask.rows);
  c.allocate_entries(size);
  c.allocate_values(size);
  convert(space, row_map.data(), mask.rows + 1, c.row_map.data());

  StoredRows<Ordinal, Value> filled{nullptr, row_map.data(), reinterpret_cast<Ordinal*>(c.entries.data())};
  if constexpr (WithValues) {
    filled.values = c.values.data();
  } else {
    fill(space, c.values.data(), size, typename C::value_type{});
  }
  if (is_staged) {
    close_up(space, mask.rows, staged, filled);
  } else {
    const auto sizes = zeros(space, "mspgemm::general::sizes", mask.rows);
    filled.sizes = sizes.data();
    product.run(filled);
    product.report.phases = 2;
  }
  C result = c.assemble(mask.columns);
  hand_over(product.report, options);
  return result;
}

template <class C, bool WithValues, class Space, class Mask, class AOperand, class BOperand, class Semiring>
C multiply(const Space& space, const Mask& M, const AOperand& A, const BOperand& B, const Semiring& semiring,
           const Options& options) {
  return with_inputs(space, M, A, B, semiring, options, MaskRole::Mask, [&](const auto&... inputs) {
    return build<C, WithValues>(space, Product(space, inputs..., semiring, options), options);
  });
}

template <class Space, class Ordinal, class AValue, class BValue, class Semiring>
void sum_rows(const Space& space, const Structure<Space, Ordinal>& mask, const Csr<Space, Ordinal, AValue>& a,
              const Csr<Space, Ordinal, BValue>& b, const Semiring& semiring, const Options& options,
              typename Semiring::value_type* sums) {
  Product product(space, mask, a, b, semiring, options);
  fill(space, sums, mask.rows, typename Semiring::value_type(semiring.zero()));
  product.run(RowSums<Semiring>{semiring, sums});
  hand_over(product.report, options);
}

template <class View, class Space, class Mask, class AOperand, class BOperand, class Semiring>
View reduce_rows(const Space& space, const Mask& M, const AOperand& A, const BOperand& B, const Semiring& semiring,
                 const Options& options) {
  return with_inputs(space, M, A, B, semiring, options, MaskRole::Mask, [&](const auto&... inputs) {
    View sums = allocate_view<View>("mspgemm::product::row_sums", M.numRows());
    sum_rows(space, inputs..., semiring, options, sums.data());
    return sums;
  });
}

/// The semiring of the transposed product, whose operands have changed sides.
template <class Semiring>
struct Flipped {
  using value_type = typename Semiring::value_type;
  Semiring semiring;

  KOKKOS_INLINE_FUNCTION value_type zero() const { return semiring.zero(); }
  KOKKOS_INLINE_FUNCTION value_type add(const value_type& x, const value_type& y) const { return semiring.add(x, y); }
  template <class BValue, class AValue>
  KOKKOS_INLINE_FUNCTION value_type multiply(const BValue& b, const AValue& a) const {
    return semiring.multiply(a, b);
  }
};

/// The columns of C are the rows of Mᵀ .* (Bᵀ·Aᵀ). That takes no atomic sums, which a semiring does not have.
template <class View, class Space, class Mask, class AOperand, class BOperand, class Semiring>
View reduce_columns(const Space& space, const Mask& M, const AOperand& A, const BOperand& B, const Semiring& semiring,
                    const Options& options) {
  return with_inputs(space, M, A, B, semiring, options, MaskRole::Mask, [&](const auto& mask, auto a, auto b) {
    View sums = allocate_view<View>("mspgemm::product::column_sums", mask.columns);
    a.is_turned = !a.is_turned;
    b.is_turned = !b.is_turned;
    sum_rows(space, transpose(space, mask), b, a, Flipped<Semiring>{semiring}, options, sums.data());
    return sums;
  });
}

/// Adds up values in place, in a tree whose shape follows from their number alone.
template <class Space, class Semiring>
typename Semiring::value_type add_up(const Space& space, const Semiring& semiring,
                                     typename Semiring::value_type* values, std::size_t size) {
  constexpr std::size_t branches = 64;
  // Each index adds into the first of its own values.
  for (std::size_t step = 1; step < size; step *= branches) {
    const auto add = KOKKOS_LAMBDA(std::size_t n) {
      const std::size_t first = n * branches * step;
      for (std::size_t at = first + step; at < first + branches * step && at < size; at += step)
        values[first] = semiring.add(values[first], values[at]);
    };
    for_each(space, "mspgemm::general::add_up", divide_up(size, branches * step), add);
  }
  typename Semiring::value_type total = semiring.zero();
  copy_to_host(space, values, size != 0 ? 1 : 0, &total);
  return total;
}

template <class Space, class Mask, class AOperand, class BOperand, class Semiring>
typename Semiring::value_type reduce(const Space& space, const Mask& M, const AOperand& A, const BOperand& B,
                                     const Semiring& semiring, const Options& options) {
  return with_inputs(space, M, A, B, semiring, options, MaskRole::Mask, [&](const auto&... inputs) {
    const Vector<Space, typename Semiring::value_type> sums("mspgemm::general::row_sums", M.numRows());
    sum_rows(space, inputs..., semiring, options, sums.data());
    return add_up(space, semiring, sums.data(), M.numRows());
  });
}

/// A product into C. `agree`, if set, is called just before C's first value changes, and may throw to keep them all.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void update(const Space& space, const AOperand& A, const BOperand& B, const CMatrix& C, const Semiring& semiring,
            const Rule& rule, const Options& options, const std::function<void()>& agree = {}) {
  check_update<Semiring>(A, B, C, options);
  with_inputs(space, C, A, B, semiring, options, MaskRole::Result, [&](const auto& mask, const auto&... inputs) {
    using Destination = UpdatedValues<OrdinalOf<AOperand>, typename Semiring::value_type, Rule>;
    Product product(space, mask, inputs..., semiring, options);
    product.run(Destination{rule, C.values.data(), mask.entries, mask.sources.data()}, agree);
    hand_over(product.report, options);
  });
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
