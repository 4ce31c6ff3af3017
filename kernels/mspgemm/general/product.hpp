#pragma once

// The general path, from a caller's matrices to a destination. It is plain Kokkos, and runs on any execution space.

#include <mspgemm/general/inputs.hpp>
#include <mspgemm/general/launching.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// A product of checked operands, which a destination may run, and run again.
template <class Space, class Ordinal, class Semiring, class AValue, class BValue>
class Product {
 public:
  using I = Indices<Ordinal, Offset>;
  using Value = typename Semiring::value_type;

  Product(const Space& on, const Structure<Space, Ordinal>& given_mask, const Csr<Space, Ordinal, AValue>& left,
          const Csr<Space, Ordinal, BValue>& right, const Semiring& given_semiring, const Options& given_options,
          RowUse use, Report& filled)
      : space(on),
        mask(given_mask),
        a(left),
        b(right),
        semiring(given_semiring),
        options(given_options),
        report(filled),
        use_(use) {}

  Space space;
  Structure<Space, Ordinal> mask;
  Csr<Space, Ordinal, AValue> a;
  Csr<Space, Ordinal, BValue> b;
  Semiring semiring;
  Options options;
  Report& report;
  std::size_t rows = mask.rows;
  std::size_t columns = mask.columns;

  /// Gives every row to a sink; see execution/sink.hpp. `begin`, if set, is called after all that can fail, and before
  /// the first row.
  template <class Sink>
  void run(const Sink& sink, const std::function<void()>& begin = {}) {
    if (!schedule_) plan();
    launch(*operands_, sink, false, begin);
  }

  /// The same entries, in any order, with values that mean nothing.
  template <class Sink>
  void run_symbolic(const Sink& sink) {
    if (!schedule_) plan();
    launch(operands_->symbolic(), sink, true, {});
  }

 private:
  using Operands = isa::Operands<I, Semiring, AValue, BValue>;

  /// Stores A and B by rows, measures the rows, and chooses the scheme.
  void plan();

  template <class Given, class Sink>
  void launch(const Given& operands, const Sink& sink, bool is_symbolic, const std::function<void()>& begin) const {
    if constexpr (is_host_space<Space>) {
      const auto any = AnySink<Space, Ordinal, typename Given::Value>::of(sink);
      HostLauncher<Space, Given>::run(*schedule_, operands, any, is_symbolic, begin);
    } else {
      Launcher<Space, Given, Sink>::run(*schedule_, operands, sink, is_symbolic, begin);
    }
  }

  RowUse use_;
  Csr<Space, Ordinal, BValue> bt_;
  Vector<Space, Offset> products_;
  Vector<Space, Offset> long_rows_;
  std::optional<Schedule<Space, I>> schedule_;
  std::optional<Operands> operands_;
};

template <class Space, class Ordinal, class Semiring, class AValue, class BValue>
void Product<Space, Ordinal, Semiring, AValue, BValue>::plan() {
  if (a.is_turned) a = turn(space, a);
  // By rows, a transposed B has a row for each inner index, and there may be far more of those than it has entries.
  const bool renumbers = b.is_turned && are_mostly_unused(b.structure.columns, b.structure.size);
  if (renumbers) {
    const auto used = used_columns(space, b.structure);
    renumber(space, a.structure, used);
    renumber(space, b.structure, used);
  }
  const auto given_b = b;
  if (b.is_turned) b = turn(space, b);

  products_ = {"mspgemm::general::products", rows};
  ProductSize work{rows, columns, a.structure.size, mask.size,
                   count_products(space, a.structure.view(), b.structure.view(), products_.data())};
  const Capacity capacity(options, is_host_space<Space>, concurrency_of(space),
                          Kokkos::TeamPolicy<Space>::vector_length_max(), work);
  options.algorithm = choose_scheme(options, work, capacity, sizeof(Value),
                                    !renumbers && !are_mostly_unused(columns, b.structure.size));
  if (has_trait(options.algorithm, PullsColumns)) bt_ = given_b.is_turned ? given_b : turn(space, b);

  const Patterns<I> patterns{mask, a.structure, b.structure, bt_.structure};
  const bool complement = options.mask == MaskMode::Complement;
  RowSizes<I> sizes{patterns, products_.data(), complement, merges(options.algorithm), capacity.most_short, nullptr};
  long_rows_ = survey(space, sizes, work);
  sizes.long_rows = long_rows_.data();
  schedule_.emplace(Schedule<Space, I>{space, work, capacity, sizes, use_ == RowUse::Update, report});
  operands_.emplace(Operands{{patterns, nullptr, options, {}, complement, false, patterns.b.row_map, sizes.products},
                             semiring,
                             a.values,
                             b.values,
                             bt_.values});

  report.products = work.products;
  report.accumulators[name(options.algorithm)] = {work.rows, work.products};
  report.phases = 1;
  report.shared_rows = work.long_rows;
  report.transposed = given_b.is_turned || bt_.structure.exists();
  report.budget_bytes = capacity.budget;
  report.simd = "portable";
  report.path = Path::Portable;
}

/// Returns `destination(product)`. A mask that gets the product is checked in any case, and values that A or B share
/// with it are copied.
template <class Space, class Mask, class AOperand, class BOperand, class Semiring, class Destination>
auto compute(const Space& space, const Options& options, const Mask& M, const AOperand& A, const BOperand& B,
             const Semiring& semiring, const Destination& destination) {
  using Ordinal = OrdinalOf<AOperand>;
  using Types = ValueTypes<Semiring, ValueOf<AOperand>, ValueOf<BOperand>>;
  constexpr bool is_result = Destination::use == RowUse::Update;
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
  const auto run = [&](const auto& left, const auto& right) {
    Report report;
    Product product(space, mask, left, right, semiring, options, Destination::use, report);
    auto result = destination(product);
    if (options.report != nullptr) *options.report = std::move(report);
    return result;
  };
  if constexpr (Types::widens) {
    if (a.had_repeats() || b.had_repeats()) {
      return run(a.template with_values<typename Types::AWide>(space, semiring, copies_a),
                 b.template with_values<typename Types::BWide>(space, semiring, copies_b));
    }
  }
  return run(a.template with_values<typename Types::A>(space, semiring, copies_a),
             b.template with_values<typename Types::B>(space, semiring, copies_b));
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
