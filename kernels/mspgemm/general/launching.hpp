#pragma once

#include <mspgemm/general/teams.hpp>
#include <mspgemm/report.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// What the launches of a product follow from.
template <class Space, class I>
struct Schedule {
  const Kernels<Space>& kernels;
  ProductSize work;
  Capacity capacity;
  RowSizes<I> rows;
  Report& report;
};

/// Stands for any sink on a host space, where the schemes are then compiled once for all of them.
template <class Space, class Ordinal, class Value>
struct AnySink {
  using TeamLanes = Lanes<typename Kokkos::TeamPolicy<Space>::member_type>;
  using Row = FinishedRow<Ordinal, Value>;

  template <class Sink>
  AnySink(const Sink& given)  // NOLINT(google-explicit-constructor)
      : sink(&given), forward([](const void* own, const TeamLanes& lanes, const Row& row) {
          static_cast<const Sink*>(own)->take(lanes, row);
        }) {}
  KOKKOS_INLINE_FUNCTION void take(const TeamLanes& lanes, const Row& row) const { forward(sink, lanes, row); }

  const void* sink;
  void (*forward)(const void*, const TeamLanes&, const Row&);
};

/// Runs the scheme that the operands' options name, and gives each row to the sink. In a symbolic phase a row need not
/// be sorted. `Product::run` describes `begin`.
template <class Space, class Operands, class Sink>
struct Launcher {
  using Schedule = general::Schedule<Space, typename Operands::I>;
  static void run(const Schedule& schedule, const Operands& operands, const Sink& sink, bool is_symbolic,
                  const std::function<void()>& begin);

 private:
  template <class Scheme>
  static void launch(const Schedule& schedule, const Operands& operands, const Sink& sink, bool is_symbolic,
                     const std::function<void()>& begin) {
    using Policy = Kokkos::TeamPolicy<Space>;
    using Functor = Teams<typename Policy::member_type, Operands, Scheme, Sink>;
    const Options& options = operands.options;
    Functor functor{operands, sink, schedule.rows, ScratchLayout(), !is_symbolic, ReversedLanes::current};
    const auto set_limits = [&](std::size_t size) { functor.operands.limits = {size, size, size, size}; };
    const auto bytes_for = [&](std::size_t size) {
      set_limits(size);
      ScratchLayout layout = functor.blank_layout;
      [[maybe_unused]] const typename Functor::Worker worker(functor.operands, layout);
      return layout.used();
    };
    const auto teams = [&](int league, int team_size, std::size_t scratch) {
      Policy policy(schedule.kernels.space, league, team_size, schedule.capacity.lanes);
      if (scratch != 0) policy.set_scratch_size(0, Kokkos::PerThread(Functor::with_alignment(scratch)));
      return Policy(policy.set_chunk_size(1));
    };
    const auto most_team = [&](std::size_t scratch) {
      return largest_team_of(teams(1, 1, scratch), functor, scratch != 0);
    };
    const auto most_scratch = static_cast<std::size_t>(Policy::scratch_size_max(0));
    const auto fits_scratch = [&](int team_size, std::size_t bytes) {
      return Functor::with_alignment(bytes) <= most_scratch / team_size && team_size <= most_team(bytes);
    };
    const auto launches =
        plan_launches(options, schedule.work, schedule.capacity, {most_team(0), bytes_for, fits_scratch});
    Report& report = schedule.report;
    std::size_t pool_bytes = 0;
    for (const Launch& launch : launches) {
      pool_bytes = std::max(pool_bytes, launch.pool_bytes());
      report.workers = std::max(report.workers, launch.teams * launch.team_size);
      report.team_size = std::max(report.team_size, launch.team_size);
    }
    report.workspace_bytes = std::max(report.workspace_bytes, pool_bytes);
    const Buffer pool = schedule.kernels.allocate("mspgemm::general::pool", pool_bytes, 1);
    functor.pool = pool.data();
    const std::string label =
        std::string("mspgemm::general::") + (is_symbolic ? "symbolic::" : "numeric::") + name(options.algorithm);

    throw_if_stopped(options);
    if (begin) begin();
    for (const Launch& launch : launches) {
      if (!begin) throw_if_stopped(options);
      functor.launch = launch;
      set_limits(launch.most_size);
      Kokkos::parallel_for(label, teams(launch.teams, launch.team_size, launch.in_scratch ? launch.bytes : 0), functor);
      schedule.kernels.space.fence();
    }
  }
};

template <class Space, class Operands, class Sink>
void Launcher<Space, Operands, Sink>::run(const Schedule& schedule, const Operands& operands, const Sink& sink,
                                          bool is_symbolic, const std::function<void()>& begin) {
#define MSPGEMM_IMPL_LAUNCH_TEAMS(SCHEME, NAME) launch<paper::SCHEME<Operands>>,
  constexpr std::array launchers = {MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_LAUNCH_TEAMS)};
  launchers.at(static_cast<std::size_t>(operands.options.algorithm) - 1)(schedule, operands, sink, is_symbolic, begin);
}

template <class Space, class Operands>
using SinkOnHost = AnySink<Space, typename Operands::Ordinal, typename Operands::Value>;
template <class Space, class Operands, class Sink>
using LauncherFor =
    Launcher<Space, Operands, std::conditional_t<is_host_space<Space>, SinkOnHost<Space, Operands>, Sink>>;

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
