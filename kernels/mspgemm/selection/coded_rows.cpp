#include <atomic>
#include <mspgemm/selection/coded_rows.hpp>
#include <vector>

namespace mspgemm::impl {
namespace {

/// A value's share of its row's highest falls in one of so many equal steps.
constexpr std::size_t share_steps = 256;

template <class Value>
std::size_t step_of(Value value, double highest) {
  return highest > 0 ? std::min(static_cast<std::size_t>(value / highest * share_steps), share_steps - 1) : 0;
}

/// The last step of each code. The mean error is least where a code's width falls with the root of the values' density.
std::array<std::size_t, 16> choose_levels(const std::array<std::size_t, share_steps>& counts) {
  const auto weight = [&](std::size_t step) { return std::sqrt(static_cast<double>(counts[step])); };
  double total = 0;
  for (std::size_t step = 0; step < share_steps; ++step) total += weight(step);
  std::array<std::size_t, 16> lasts{};
  double passed = 0;
  for (std::size_t code = 1, step = 0; code < 15; ++code) {
    const double wanted = (total - passed) / static_cast<double>(16 - code);
    double taken = 0;
    while (step < share_steps && (taken == 0 || taken + weight(step) / 2 < wanted)) taken += weight(step++);
    passed += taken;
    lasts[code] = step - 1;
  }
  lasts[15] = share_steps - 1;
  return lasts;
}

template <class I, class Value>
void code_row(const Pattern<I>& pattern, const Value* values, std::size_t k, const CodedRows& coded) {
  const auto [highest, number] = coded.rows[k];
  const Span row = pattern.row(k);
  std::array<std::size_t, share_steps> counts{};
  for (std::size_t q = row.begin; q < row.end; ++q) ++counts[step_of(values[q], highest)];
  const auto lasts = choose_levels(counts);
  std::array<std::uint8_t, share_steps> code_of{};
  for (std::size_t code = 16; code-- > 0;) {
    coded.shares[number][code] = static_cast<float>(lasts[code] + 1) / share_steps;
    if (code != 0) std::fill_n(code_of.begin(), lasts[code] + 1, code);
  }
  std::uint8_t* const codes = coded.codes.data() + number * (coded.width / 2);
  std::fill_n(codes, coded.width / 2, 0);
  for (std::size_t q = row.begin; q < row.end; ++q) {
    const std::size_t j = pattern.entries[q];
    codes[LevelRow::byte_of(j)] |= code_of[step_of(values[q], highest)] << LevelRow::shift_of(j);
  }
}

template <class I, class Value>
double find_longest_row(const Executor& executor, const Pattern<I>& pattern, const Value* values) {
  std::vector<double> longest(divide_up(pattern.rows, row_grain) + 1);
  executor.each(
      "mspgemm::bounds::measure_columns", pattern.rows,
      [&](std::size_t j) {
        double squares = 0;
        for (std::size_t q = pattern.row_map[j]; q < pattern.row_map[j + 1]; ++q)
          squares += static_cast<double>(values[q]) * values[q];
        longest[j / row_grain] = std::max(longest[j / row_grain], squares);
      },
      row_grain);
  return std::sqrt(*std::max_element(longest.begin(), longest.end()));
}

}  // namespace

template <class I, class Value>
std::optional<CodedRows> code_rows(const Executor& executor, const Pattern<I>& pattern, const Value* values,
                                   const Pattern<I>& turned, const Value* turned_values, std::size_t most_bytes) {
  CodedRows coded;
  coded.width = round_up(pattern.columns, LevelRow::block);
  coded.rows = {"mspgemm::bounds::rows", pattern.rows};
  std::atomic<bool> is_valid{true};
  executor.each(
      "mspgemm::bounds::measure_rows", pattern.rows,
      [&](std::size_t k) {
        Value highest = 0;
        bool are_valid = true;
        for (std::size_t q = pattern.row_map[k]; q < pattern.row_map[k + 1]; ++q) {
          highest = std::max(highest, values[q]);
          are_valid &= values[q] >= 0 && values[q] <= std::numeric_limits<Value>::max();
        }
        coded.rows[k] = {highest, CodedRows::none};
        if (!are_valid) is_valid.store(false, std::memory_order_relaxed);
      },
      row_grain / 8);
  if (!is_valid) return std::nullopt;

  std::vector<std::size_t> full;
  for (std::size_t k = 0; k < pattern.rows; ++k) {
    if (CodedRows::is_full(pattern.row(k).size(), pattern.columns)) full.push_back(k);
  }
  const std::size_t most =
      (most_bytes - std::min(most_bytes, coded.bytes())) / (coded.width / 2 + sizeof(CodedRows::Shares));
  std::stable_sort(full.begin(), full.end(),
                   [&](std::size_t x, std::size_t y) { return pattern.row(x).size() > pattern.row(y).size(); });
  full.resize(std::min(full.size(), most));
  coded.shares = {"mspgemm::bounds::shares", full.size()};
  coded.codes = {"mspgemm::bounds::codes", full.size() * (coded.width / 2)};
  executor.for_each("mspgemm::bounds::code_rows", full.size(), [&](std::size_t number) {
    coded.rows[full[number]].number = number;
    code_row(pattern, values, full[number], coded);
  });
  coded.longest_column = find_longest_row(executor, turned, turned_values);
  return coded;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define MSPGEMM_IMPL_CODE_ROWS(I)                             \
  template decltype(code_rows<I, float>) code_rows<I, float>; \
  template decltype(code_rows<I, double>) code_rows<I, double>
// NOLINTEND(bugprone-macro-parentheses)
MSPGEMM_IMPL_CODE_ROWS(Index32Offset32);
MSPGEMM_IMPL_CODE_ROWS(Index32Offset64);
MSPGEMM_IMPL_CODE_ROWS(Index64Offset64);

}  // namespace mspgemm::impl
