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
    : lanes_(request.lanes),
      most_dense_a_(request.counting ? most_dense_count : std::numeric_limits<std::size_t>::max()) {
  set_prices(request, survey);
  const Choice preferred = preferred_choice;
  if (preferred == Choice::Skip) return;
  constexpr float penalty = 30;
  transposition_ = 0;
  for (const auto& [choice, prices] : {std::pair{Choice::Registers, &registers_},
                                       {Choice::Dense, &dense_},
                                       {Choice::Filter, &filter_},
                                       {Choice::Search, &search_},
                                       {Choice::Sweep, &sweep_},
                                       {Choice::Hash, &hash_},
                                       {Choice::Pull, &pull_}}) {
    if (choice != preferred)
      *prices = {penalty * prices->row, penalty * prices->mask, penalty * prices->a, penalty * prices->entry};
  }
}

void CostModel::set_prices(const Request& request, const Survey& survey) {
  const Tuning& tuning = request.tuning;
  const auto hits = static_cast<float>(survey.hit_share);
  const auto lanes = static_cast<float>(request.lanes);
  // An array over the columns must fit the allowance, and take less time to set up than the product itself.
  const double work = survey.products + static_cast<double>(survey.mask_size);
  const auto affordable = [&](std::size_t bytes) {
    return bytes <= tuning.allowance() && static_cast<double>(bytes) <= 16 * work + 65536;
  };
  // Many hits mean that the products crowd on few columns, which stay in the cache.
  const float scatter = std::max(0.0F, 1 - 8 * hits);
  const std::size_t slot_bytes = request.counting && !request.complement ? 2 : request.value_bytes + 1;
  const std::size_t dense_bytes = survey.columns * slot_bytes;
  const float dense_miss = scatter * miss(tuning, dense_bytes);
  const float bitmap_miss = scatter * miss(tuning, survey.columns / 8);

  transposition_ = static_cast<double>(survey.b_size) * (8 + 2 * miss(tuning, survey.columns * cache_line_bytes)) +
                   8.0 * static_cast<double>(survey.columns + survey.inner) + 10000;

  if (request.complement) {
    hash_ = {60, 25, 25, 60};
    search_ = {30, 0, 20, 50};
    if (affordable(dense_bytes)) sweep_ = {60 + static_cast<float>(survey.columns) / 2048, 2, 20, 14 + dense_miss};
    return;
  }
  hash_ = {40, 30, 25, 10};
  search_ = {20, 0, 15, 4 + 60 * hits};
  if (request.speculative && affordable(dense_bytes)) {
    dense_ = {30, (request.counting ? 3 : 6) + 2 * dense_miss, 20, (request.counting ? 1.5F : 2.5F) + dense_miss};
  }
  if (survey.columns > table_padding || survey.inner > table_padding) return;

  const bool totals = request.counting && request.reduce;
  const float find = request.lanes >= 8 ? 4 + lanes / 2 : 20;
  const float probe = request.lanes >= 8 ? 4 + lanes * 0.75F : 10;
  registers_ = {25, 0, 8 + find / 2, find / lanes + (request.counting ? 0 : 6 * hits)};
  if (affordable(survey.columns / 4)) {
    const float hit = totals ? 0 : request.counting ? 4 : 7;
    filter_ = {40, (totals ? 4 : 7) + 2 * bitmap_miss, 14 + probe / 2, probe / lanes + bitmap_miss / 2 + hit * hits};
  }
  if (survey.inner / 4 <= tuning.allowance()) {
    const float inner_miss = miss(tuning, survey.inner / 8);
    pull_ = {30, 25 + probe / 2, 5 + 2 * inner_miss,
             probe / lanes + inner_miss / 2 + (request.counting ? 0 : 30 * hits)};
  }
}

}  // namespace mspgemm::impl
