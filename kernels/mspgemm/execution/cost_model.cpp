#include <atomic>
#include <mspgemm/execution/cost_model.hpp>

namespace mspgemm::impl {
namespace {

std::atomic<Choice> preferred_choice{Choice::Skip};

/// Extra cycles for a random access to an array of this size, when many are in flight.
float miss(const Tuning& tuning, std::size_t bytes) {
  const auto beyond = [&](std::size_t cache) {
    return bytes <= cache ? 0.0F : 1 - static_cast<float>(cache) / static_cast<float>(bytes);
  };
  return 2 * beyond(tuning.l1) + 6 * beyond(tuning.l2) + 6 * beyond(std::max(tuning.l2, tuning.l3));
}

}  // namespace

PreferredChoice::PreferredChoice(Choice choice) { preferred_choice = choice; }
PreferredChoice::~PreferredChoice() { preferred_choice = Choice::Skip; }

CostModel::CostModel(const Request& request, const Survey& survey)
    : lanes_(request.lanes), window_bits_(static_cast<float>(request.window_bits)) {
  set_prices(request, survey);
  const Choice preferred = preferred_choice;
  if (preferred == Choice::Skip) return;
  constexpr float penalty = 30;
  transposition_ = 0;
  if (preferred != Choice::Pull) pull_ = {};
  for (const auto& [choice, prices] : {std::pair{Choice::Registers, &registers_},
                                       {Choice::Dense, &dense_},
                                       {Choice::Filter, &filter_},
                                       {Choice::Search, &search_},
                                       {Choice::Sweep, &sweep_},
                                       {Choice::Hash, &hash_}}) {
    if (choice != preferred)
      *prices = {penalty * prices->row, penalty * prices->mask, penalty * prices->a, penalty * prices->entry,
                 penalty * prices->extra};
  }
}

// The prices are cycles on a Skylake Xeon, fitted with `mspgemm-perf product --prefer` on the heat map and on the
// inputs of the speed targets.
void CostModel::set_prices(const Request& request, const Survey& survey) {
  const Tuning& tuning = request.tuning;
  const auto hits = static_cast<float>(survey.hit_share);
  const auto lanes = static_cast<float>(request.lanes);
  const double work = survey.products + static_cast<double>(survey.mask_size);
  most_array_bytes_ = static_cast<std::size_t>(std::min(static_cast<double>(tuning.allowance()), 16 * work + 65536));
  // Many hits mean that the products crowd on few columns, which stay in the cache.
  const float scatter = std::max(0.0F, 1 - 8 * hits);
  const std::size_t slot_bytes = request.counting && !request.complement ? 2 : request.value_bytes + 1;
  const std::size_t dense_bytes = survey.columns * slot_bytes;
  const float dense_miss = scatter * miss(tuning, dense_bytes);

  transposition_ = static_cast<double>(survey.b_size) * (8 + 2 * miss(tuning, survey.columns * cache_line_bytes)) +
                   8.0 * static_cast<double>(survey.columns + survey.inner) + 10000;

  if (request.complement) {
    hash_ = {60, 25, 25, 60};
    search_ = {30, 0, 20, 55, 2.5F};
    if (can_afford(dense_bytes)) sweep_ = {60 + static_cast<float>(survey.columns) / 2048, 2, 20, 14 + dense_miss};
    return;
  }
  hash_ = {40, 30, 25, 10};
  search_ = {25, 0, 10, 3 + 80 * hits, 2.5F};
  if (request.speculative && can_afford(dense_bytes)) {
    dense_ = {30, (request.counting ? 3 : 6) + 2 * dense_miss, 20, (request.counting ? 1.5F : 2.5F) + dense_miss};
  }
  if (survey.columns > table_padding || survey.inner > table_padding || survey.b_size > most_streamed) return;

  const bool totals = request.counting && request.reduce;
  const float find = request.lanes >= 16 ? 12 : request.lanes >= 8 ? 10 : 20;
  const float sift = request.lanes >= 16 ? 8 : request.lanes >= 8 ? 9 : 16;
  const float passed = request.counting ? 2.5F : 5;
  fine_sieve_ = request.lanes >= 16 ? 0.06F : request.lanes >= 8 ? 0.3F : 0;
  aliasing_ = std::max(0.0F, 1 - window_bits_ * sieve_windows / static_cast<float>(survey.columns + 1));
  registers_ = {request.counting ? 30.0F : 45.0F, 0, 6 + find * 0.8F,
                find * 0.8F / lanes + (request.counting ? 0 : 6 * hits)};
  filter_ = {60, totals ? 3.0F : 3.5F, 8 + sift * 0.8F, sift / lanes + (request.counting ? 4 : 12) * hits, passed};
  if (!request.saturating) {
    pull_ = {60, 10 + sift / 2, 3.5F, sift / lanes + (request.counting ? 12 : 30) * hits, 5};
  } else if (survey.inner <= tuning.allowance()) {
    pull_ = {30, 25, 4, 1.2F + miss(tuning, survey.inner) / 2};
  }
}

}  // namespace mspgemm::impl
