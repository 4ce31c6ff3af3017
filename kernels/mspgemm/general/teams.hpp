#pragma once

#include <mspgemm/accumulators/paper/all.hpp>
#include <mspgemm/execution/sink.hpp>
#include <mspgemm/general/lanes.hpp>
#include <mspgemm/general/row_sizes.hpp>
#include <mspgemm/planning/plan.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

#ifdef __CUDA_ARCH__
/// Code for a device alone, so that nvcc refuses a semiring whose functions are the host's. In code for both it would
/// at most warn, and leave the call out.
template <class Operands>
__device__ void semiring_must_run_on_device(const Operands& operands, typename Operands::Value& sum) {
  const auto& semiring = operands.semiring;
  sum = semiring.add(semiring.zero(), semiring.multiply(*operands.a_values, *operands.b_values));
  if constexpr (saturates<typename Operands::Semiring>) static_cast<void>(semiring.saturated(sum));
}
#endif

/// A scheme on a thread's vector lanes. One that merges has no work for a second lane, and is launched with one.
template <class Scheme, class Lanes, class = void>
struct OnLanes : Scheme {
  using Scheme::Scheme;
  template <class Row, class Output>
  KOKKOS_INLINE_FUNCTION std::size_t multiply(const Row& row, const Output& out, const Lanes& /*lanes*/,
                                              bool /*sorts*/) {
    return Scheme::multiply(row, out);
  }
};
template <class Scheme, class Lanes>
struct OnLanes<Scheme, Lanes, std::void_t<typename Scheme::template On<Lanes>>> : Scheme::template On<Lanes> {
  using Base = typename Scheme::template On<Lanes>;
  using Base::Base;
};

/// The TeamPolicy functor of the general path. A thread takes a row, and its vector lanes take the rows of B. The
/// threads of a team divide a long row's columns among them, so that each sum is still made by one, in the same order.
template <class Member, class Operands, class PaperScheme, class Sink>
struct Teams {
  using Ordinal = typename Operands::Ordinal;
  using Scheme = OnLanes<PaperScheme, Lanes<Member>>;

  /// All that a thread writes to before it delivers a row. It lies in the thread's own scratch or slice of the pool.
  struct Worker {
    KOKKOS_INLINE_FUNCTION Worker(const Operands& operands, ScratchLayout& layout)
        : scheme(operands, layout),
          out{layout.take<Ordinal>(operands.limits.row), layout.take<typename Operands::Value>(operands.limits.row)} {}

    Scheme scheme;
    typename Operands::Output out;
  };

  Operands operands;
  Sink sink;
  RowSizes<typename Operands::I> rows;
  ScratchLayout blank_layout;
  bool sorts;
  bool reverses_lanes;
  Launch launch{};
  std::byte* pool = nullptr;

  KOKKOS_INLINE_FUNCTION void operator()(const Member& team) const {
#ifdef __CUDA_ARCH__
    if constexpr (!is_host_space<typename Member::execution_space>)
      static_cast<void>(&semiring_must_run_on_device<Operands>);
#endif
    const Lanes<Member> lanes{team, reverses_lanes};
    const std::size_t thread = static_cast<std::size_t>(team.league_rank()) * team.team_size() + team.team_rank();
    ScratchLayout layout = blank_layout.in(launch.in_scratch ? scratch_of(team) : pool + thread * launch.bytes);
    Worker worker(operands, layout);

    // Chunks of rows are dealt out in turn: to the threads, or if they are long to the teams.
    const int pieces = launch.is_long ? team.team_size() : 1;
    const int piece = launch.is_long ? team.team_rank() : 0;
    const std::size_t stride =
        launch.chunk * (static_cast<std::size_t>(team.league_size()) * team.team_size() / pieces);
    for (std::size_t first = launch.items.begin + thread / pieces * launch.chunk; first < launch.items.end;
         first += stride) {
      for (std::size_t n = first; n < first + launch.chunk && n < launch.items.end; ++n) {
        if (!launch.is_long && !is_in_launch(n)) continue;
        const auto row = piece_of(launch.is_long ? rows.long_rows[n] : n, piece, pieces);
        const bool is_empty = rows.products[row.index] == 0 || (!operands.complement && row.mask_size == 0);
        const std::size_t size = is_empty ? 0 : worker.scheme.multiply(row, worker.out, lanes, sorts);
        const std::size_t mask = row.mask - operands.mask.entries;
        if (operands.weights != nullptr) {
          lanes.each(size, [&](std::size_t e) {
            operands.weigh({mask, mask + row.mask_size}, e, worker.out.columns[e], worker.out.values[e]);
          });
        }
        const FinishedRow<Ordinal, typename Operands::Value> finished{
            row.index, piece == 0, size, worker.out.columns, worker.out.values, {mask, mask + row.mask_size}};
        for (int turn = 0; turn < pieces; ++turn) {
          if (turn == piece) sink.take(lanes, finished);
          if (pieces != 1) team_barrier(team, rows.long_rows + n);
        }
      }
    }
    layout.lift_fences();
  }

  KOKKOS_INLINE_FUNCTION static std::size_t with_alignment(std::size_t bytes) { return bytes + cache_line_bytes; }

  KOKKOS_INLINE_FUNCTION std::byte* scratch_of(const Member& team) const {
    auto* const given = static_cast<std::byte*>(team.thread_scratch(0).get_shmem(with_alignment(launch.bytes)));
    return given + (cache_line_bytes - reinterpret_cast<std::uintptr_t>(given) % cache_line_bytes);
  }

  KOKKOS_INLINE_FUNCTION bool is_in_launch(std::size_t i) const {
    const std::size_t size = rows.size(i);
    return size >= launch.least_size && size <= launch.most_size && !rows.is_long(i);
  }

  /// The pieces of a row have equal shares of what the mask may allow: of its entries, or else of all columns.
  KOKKOS_INLINE_FUNCTION typename Operands::Row piece_of(std::size_t i, std::size_t piece, std::size_t pieces) const {
    const auto share = [&](std::size_t size) {
      return Span{size / pieces * piece + size % pieces * piece / pieces,
                  size / pieces * (piece + 1) + size % pieces * (piece + 1) / pieces};
    };
    const Ordinal* const js = operands.mask.entries;
    Span mask = operands.mask.row(i);
    Span columns{0, operands.mask.columns};
    if (pieces != 1 && operands.complement) {
      columns = share(columns.end);
      mask = cut(js, mask, columns);
    } else if (pieces != 1) {
      const Span own = share(mask.size());
      mask = {mask.begin + own.begin, mask.begin + own.end};
      if (mask.size() != 0) columns = {std::size_t(js[mask.begin]), std::size_t(js[mask.end - 1]) + 1};
    }
    return {i, js + mask.begin, mask.size(), operands.a.row(i), pieces != 1, columns};
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
