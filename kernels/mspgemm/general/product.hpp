#pragma once

#include <mspgemm/general/inputs.hpp>
#include <mspgemm/general/teams.hpp>
#include <mspgemm/planning/plan.hpp>
#include <mspgemm/report.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// M .* (A·B), ready to send its rows to a destination.
template <class Space, class Ordinal, class Semiring, class AValue, class BValue>
class Product {
 public:
  using I = Indices<Ordinal, Offset>;
  using Value = typename Semiring::value_type;

  Product(const Space& space, const Structure<Space, Ordinal>& mask, const Csr<Space, Ordinal, AValue>& a,
          Csr<Space, Ordinal, BValue> b, const Semiring& semiring, const Options& options)
      : space_(space), mask_(mask), a_(a.is_turned ? turn(space, a) : a), options_(options) {
    // By rows, a transposed B has a row for each inner index, and there may be far more of those than it has entries.
    const bool renumbers = b.is_turned && are_mostly_unused(b.structure.columns, b.structure.size);
    if (renumbers) {
      const auto used = used_columns(space, b.structure);
      renumber(space, a_.structure, used);
      renumber(space, b.structure, used);
    }
    b_ = b.is_turned ? turn(space, b) : b;

    products_ = {"mspgemm::general::products", mask.rows};
    work_ = {mask.rows, mask.columns, a_.structure.size, mask.size,
             count_products(space, a_.structure.view(), b_.structure.view(), products_.data())};
    capacity_.emplace(options, is_host_space<Space>, concurrency_of(space), Policy::vector_length_max(), work_);
    options_.algorithm = choose_scheme(options, work_, *capacity_, sizeof(Value),
                                       !renumbers && !are_mostly_unused(mask.columns, b.structure.size));
    if (has_trait(options_.algorithm, PullsColumns)) bt_ = b.is_turned ? b : turn(space, b);

    const Patterns<I> patterns{mask, a_.structure, b_.structure, bt_.structure};
    const bool complement = options.mask == MaskMode::Complement;
    rows_ = {patterns, products_.data(), complement, merges(options_.algorithm), capacity_->most_short, nullptr};
    long_rows_ = survey(space, rows_, work_);
    rows_.long_rows = long_rows_.data();
    operands_.emplace(Operands{{patterns, nullptr, options_, {}, complement, false, patterns.b.row_map, rows_.products},
                               semiring,
                               a_.values,
                               b_.values,
                               bt_.values});

    report.products = work_.products;
    report.accumulators[name(options_.algorithm)] = {work_.rows, work_.products};
    report.phases = 1;
    report.shared_rows = work_.long_rows;
    report.transposed = b.is_turned || bt_.structure.exists();
    report.budget_bytes = capacity_->budget;
    report.simd = "portable";
    report.path = Path::Portable;
  }

  Report report;

  const Structure<Space, Ordinal>& mask() const { return mask_; }

  /// `begin`, if set, is called after all that can fail, and before the first row is sent.
  template <class Destination>
  void run(const Destination& destination, const std::function<void()>& begin = {}) {
    dispatch("mspgemm::general::numeric::", *operands_, destination, begin);
  }

  /// The same without values.
  template <class Destination>
  void run_symbolic(const Destination& destination) {
    dispatch("mspgemm::general::symbolic::", operands_->symbolic(), destination, {});
  }

 private:
  using Operands = isa::Operands<I, Semiring, AValue, BValue>;
  using Policy = Kokkos::TeamPolicy<Space>;

  template <class Given, class Destination>
  void dispatch(const std::string& label, const Given& operands, const Destination& destination,
                const std::function<void()>& begin) {
#define MSPGEMM_IMPL_LAUNCH_TEAMS(SCHEME, NAME) &Product::launch<paper::SCHEME<Given>, Given, Destination>,
    constexpr std::array launchers = {MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_LAUNCH_TEAMS)};
    const auto launcher = launchers.at(static_cast<std::size_t>(options_.algorithm) - 1);
    (this->*launcher)(label + name(options_.algorithm), operands, destination, begin);
  }

  template <class Scheme, class Given, class Destination>
  void launch(const std::string& label, const Given& operands, const Destination& destination,
              const std::function<void()>& begin) {
    using Functor = Teams<typename Policy::member_type, Given, Scheme, Destination>;
    Functor functor{operands, destination, rows_, ScratchLayout(), ReversedLanes::current};
    const auto set_limits = [&](std::size_t size) { functor.operands.limits = {size, size, size, size}; };
    const auto bytes_for = [&](std::size_t size) {
      set_limits(size);
      ScratchLayout layout = functor.blank_layout;
      [[maybe_unused]] const typename Functor::Worker worker(functor.operands, layout);
      return layout.used();
    };
    const auto teams = [&](int league, int team_size, std::size_t scratch) {
      Policy policy(space_, league, team_size, capacity_->lanes);
      if (scratch != 0) policy.set_scratch_size(0, Kokkos::PerThread(Functor::with_alignment(scratch)));
      return Policy(policy.set_chunk_size(1));
    };
    const auto most_team = [&](std::size_t scratch) {
      return teams(1, 1, scratch).team_size_max(functor, Kokkos::ParallelForTag());
    };
    const auto most_scratch = static_cast<std::size_t>(Policy::scratch_size_max(0));
    const auto fits_scratch = [&](int team_size, std::size_t bytes) {
      return Functor::with_alignment(bytes) <= most_scratch / team_size && team_size <= most_team(bytes);
    };
    const auto launches = plan_launches(options_, work_, *capacity_, {most_team(0), bytes_for, fits_scratch});
    std::size_t pool_bytes = 0;
    for (const Launch& launch : launches) {
      pool_bytes = std::max(pool_bytes, launch.pool_bytes());
      report.workers = std::max(report.workers, launch.teams * launch.team_size);
      report.team_size = std::max(report.team_size, launch.team_size);
    }
    report.workspace_bytes = std::max(report.workspace_bytes, pool_bytes);
    const Vector<Space, std::byte> pool("mspgemm::general::pool", pool_bytes);
    functor.pool = pool.data();

    throw_if_stopped(options_);
    if (begin) begin();
    for (const Launch& launch : launches) {
      if (!Destination::is_callers) throw_if_stopped(options_);
      functor.launch = launch;
      set_limits(launch.most_size);
      Kokkos::parallel_for(label, teams(launch.teams, launch.team_size, launch.in_scratch ? launch.bytes : 0), functor);
      space_.fence();
    }
  }

  Space space_;
  Structure<Space, Ordinal> mask_;
  Csr<Space, Ordinal, AValue> a_;
  Csr<Space, Ordinal, BValue> b_;
  Csr<Space, Ordinal, BValue> bt_;
  Options options_;
  Vector<Space, Offset> products_;
  Vector<Space, Offset> long_rows_;
  ProductSize work_;
  std::optional<Capacity> capacity_;
  RowSizes<I> rows_{};
  std::optional<Operands> operands_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
