#pragma once

// The dot products at a pattern's entries, on any execution space.

#include <mspgemm/dense/lines.hpp>
#include <mspgemm/general/kernels.hpp>
#include <mspgemm/report.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The TeamPolicy functor. A thread takes a run of entries, whatever their rows, and its vector lanes share the terms
/// of each.
template <class Member, class Factors, class I, class Store>
struct TeamDots {
  using Value = typename Factors::Value;
  static constexpr std::size_t run = 8;
  static constexpr std::size_t runs_of_team = 64;
  /// Kokkos adds up the lanes with `+=`.
  static constexpr bool uses_lanes = has_real_parts<Value> && !std::is_same_v<Value, std::complex<RealPart<Value>>> &&
                                     std::is_same_v<decltype(Factors::semiring), PlusTimes<Value>>;

  Factors factors;
  Pattern<I> places;
  Store store;

  KOKKOS_INLINE_FUNCTION void operator()(const Member& team) const {
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, runs_of_team), [&](std::size_t r) {
      const std::size_t first = (team.league_rank() * runs_of_team + r) * run;
      std::size_t i = 0;
      for (std::size_t p = first; p < first + run && p < places.size; ++p) {
        if (places.row_map[i + 1] <= p) i = first_at_least(places.row_map, {i, places.rows + 1}, p + 1) - 1;
        const Value sum = dot(team, i, places.entries[p]);
        Kokkos::single(Kokkos::PerThread(team), [&] { store(p, 1, &sum); });
      }
    });
  }

  KOKKOS_INLINE_FUNCTION Value dot([[maybe_unused]] const Member& team, std::size_t i, std::size_t j) const {
    if constexpr (uses_lanes) {
      const Span terms = factors.terms(i, j);
      Value sum(0);
      Kokkos::parallel_reduce(
          Kokkos::ThreadVectorRange(team, terms.size()),
          [&](std::size_t t, Value& own) { own += factors.term(i, j, terms.begin + t); }, sum);
      return sum;
    } else {
      return factors.dot(i, j);
    }
  }
};

/// Calls `store(first, count, sums)` for all entries in one kernel, and returns the method's name.
template <class Space, class Factors, class I, class Store>
const char* compute_dots(const general::Kernels<Space>& kernels, const Options& options, const Factors& factors,
                         const Pattern<I>& places, const Store& store, bool /*is_in_place*/, Report& report) {
  using Policy = Kokkos::TeamPolicy<Space>;
  using Functor = TeamDots<typename Policy::member_type, Factors, I, Store>;
  const Functor functor{factors, places, store};
  // A lane gets at least two terms.
  int lanes = 1;
  while (Functor::uses_lanes && !is_host_space<Space> && 2 * lanes <= std::min(Policy::vector_length_max(), 32) &&
         4 * static_cast<std::size_t>(lanes) <= factors.length())
    lanes *= 2;
  const int wanted = options.team_size != 0 ? options.team_size : is_host_space<Space> ? 1 : std::min(128 / lanes, 64);
  report.team_size = std::min(wanted, largest_team_of(Policy(kernels.space, 1, 1, lanes), functor, false));
  report.workers = concurrency_of(kernels.space);
  report.simd = "portable";
  report.path = Path::Portable;
  const auto teams = static_cast<int>(divide_up(places.size, Functor::run * Functor::runs_of_team));
  if (teams != 0)
    Kokkos::parallel_for("mspgemm::general::dots", Policy(kernels.space, teams, report.team_size, lanes), functor);
  kernels.space.fence();
  return "team_dots";
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
