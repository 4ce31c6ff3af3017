#include <algorithm>
#include <mspgemm/general/launches.hpp>
#include <mspgemm/memory/tuning.hpp>
#include <mspgemm/planning/plan.hpp>

namespace mspgemm::impl {
namespace {

// These are estimates, and were not fitted. On a device a team is four warps, and Kokkos cannot tell its free memory.
constexpr int device_team_lanes = 128;
constexpr int most_device_team = 32;
constexpr std::size_t device_budget = std::size_t{1} << 30U;

/// Each further thread of a team searches all of the row's rows of B again.
constexpr int most_host_team = 8;
/// Fewer products than this are not worth a team's barriers.
constexpr std::size_t least_shared_products = 4096;
/// Each thread clears an MSA's state for every column. So many are taken to cost what hashing adds to one product.
constexpr std::size_t states_per_step = 8;
/// A kernel cannot be stopped, so one that may have to be gets about a second's products on a host thread.
constexpr std::size_t products_between_stops = std::size_t{1} << 28U;

/// The largest size among 1, 2, 4, ... and `largest` that `fits`; 0 if there is none.
std::size_t largest_that(std::size_t largest, const std::function<bool(std::size_t)>& fits) {
  if (fits(largest)) return largest;
  std::size_t size = 1;
  while (size < largest && fits(size)) size *= 2;
  return size / 2;
}

}  // namespace

Capacity::Capacity(const Options& options, bool is_host, int concurrency, int most_lanes, const ProductSize& work) {
  // As many as the mean row of B fills.
  while (!is_host && !merges(options.algorithm) && 2 * lanes <= most_lanes && lanes * work.a_entries < work.products)
    lanes *= 2;
  threads = std::max(concurrency / lanes, 1);
  if (options.max_threads != 0) threads = std::min(threads, options.max_threads);
  team_size = is_host ? 1 : std::clamp(device_team_lanes / lanes, 1, most_device_team);
  long_team_size = is_host ? most_host_team : most_device_team;
  if (options.team_size != 0) team_size = long_team_size = options.team_size;
  team_size = std::min(team_size, threads);
  long_team_size = std::min(long_team_size, threads);
  most_short = long_team_size == 1 ? SIZE_MAX : std::max(least_shared_products, work.products / threads / 2);
  budget = is_host || options.memory_budget != 0 ? tune(Topology::current(), options, 0).budget : device_budget;
}

Algorithm choose_scheme(const Options& options, const ProductSize& work, const Capacity& capacity,
                        std::size_t value_bytes, bool may_pull) {
  const std::size_t steps = work.products + work.mask_entries;
  if (options.algorithm != Algorithm::Auto) {
    const bool lacks_room = has_trait(options.algorithm, IndexesColumns) && are_mostly_unused(work.columns, steps);
    return lacks_room || (has_trait(options.algorithm, PullsColumns) && !may_pull) ? Algorithm::Hash
                                                                                   : options.algorithm;
  }
  const std::size_t most_columns =
      std::min(states_per_step * steps, capacity.budget / 2 / (value_bytes + 1)) / capacity.threads;
  return work.columns <= most_columns ? Algorithm::Msa : Algorithm::Hash;
}

std::vector<Launch> plan_launches(const Options& options, const ProductSize& work, const Capacity& capacity,
                                  const KernelLimits& kernel) {
  std::vector<Launch> launches;
  const auto add = [&](Launch launch, int team) {
    launch.bytes = kernel.bytes_for(launch.most_size);
    launch.in_scratch = kernel.fits_scratch(team, launch.bytes);
    const std::size_t paid = launch.in_scratch ? SIZE_MAX : std::max<std::size_t>(capacity.budget / launch.bytes, 1);
    const std::size_t threads = std::min<std::size_t>(capacity.threads, paid);
    launch.team_size = team = static_cast<int>(std::min<std::size_t>(team, threads));
    const std::size_t per_team = launch.is_long ? 1 : team;
    launch.teams = static_cast<int>(std::min(threads / team, divide_up(launch.items.size(), per_team)));
    // Many turns even out the rows, and a chunk keeps two threads' results off one cache line.
    launch.chunk = std::clamp<std::size_t>(launch.items.size() / (launch.teams * per_team) / 64, 1, 64);
    launches.push_back(launch);
  };

  // First the rows that fit the scratch, then those for which the pool pays every thread, then ever larger ones.
  const std::size_t largest = std::max<std::size_t>(work.largest_size, 1);
  const int team = std::min(capacity.team_size, kernel.most_team);
  const std::size_t in_scratch =
      largest_that(largest, [&](std::size_t size) { return kernel.fits_scratch(team, kernel.bytes_for(size)); });
  const std::size_t in_pool = largest_that(
      largest, [&](std::size_t size) { return kernel.bytes_for(size) <= capacity.budget / capacity.threads; });
  const std::size_t parts = options.stop != nullptr ? work.products / products_between_stops / capacity.threads + 1 : 1;
  for (std::size_t least = 0, most = 0; least <= largest; least = most + 1) {
    most = least == 0 && in_scratch != 0 ? in_scratch : std::min(std::max(in_pool, 8 * least + 1), largest);
    for (std::size_t first = 0, step = divide_up(work.rows, parts); first < work.rows; first += step)
      add({false, {first, std::min(first + step, work.rows)}, 1, least, most}, team);
  }
  if (work.long_rows != 0)
    add({true, {0, work.long_rows}, 1, 0, largest}, std::min(capacity.long_team_size, kernel.most_team));
  return launches;
}

}  // namespace mspgemm::impl
