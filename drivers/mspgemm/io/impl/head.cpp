#include <mspgemm/io/impl/head.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/lines.hpp>

namespace mspgemm::impl {

std::size_t count_distinct(Numbers numbers) {
  std::sort(numbers.begin(), numbers.end());
  return std::unique(numbers.begin(), numbers.end()) - numbers.begin();
}

Numbers whole_numbers_in(std::string_view row) {
  Numbers numbers;
  for (std::string_view field = take_field(row); !field.empty(); field = take_field(row)) {
    const auto number = parse_id(field);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

Head::Head(const Text& text) {
  constexpr std::size_t most_rows = 1000;
  constexpr std::size_t most_comments = 1000;
  constexpr std::size_t enough_bytes = std::size_t{1} << 18U;
  constexpr std::size_t least_rows = 8;
  const Text unlimited = text.with_line_limit(text.size());
  const char* at = text.begin();
  bool is_above_data = true;
  for (std::size_t bytes = 0; at != text.end();) {
    const std::string_view line = take_line(unlimited, at);
    if (is_empty_row(line)) {
      if (!is_above_data || line.find_first_of("#%") == std::string_view::npos) continue;
      if (comments.size() == most_comments) comments.pop_back();
      comments.push_back(trim(line));
      continue;
    }
    if (rows.size() == most_rows || (bytes > enough_bytes && rows.size() >= least_rows)) return;
    rows.push_back(line);
    bytes += line.size();
    is_above_data = is_above_data && !is_digit(trim(line)[0]) && rows.size() <= most_titles;
    if (titles + numbers.size() + 1 != rows.size()) continue;
    if (Numbers row = whole_numbers_in(line); !row.empty()) {
      numbers.push_back(std::move(row));
    } else if (numbers.empty() && titles < most_titles) {
      ++titles;
    }
  }
  is_whole = true;
}

std::size_t Head::count_widths(std::size_t first) const {
  Numbers widths;
  for (std::size_t r = first; r < numbers.size(); ++r) widths.push_back(numbers[r].size());
  return count_distinct(widths);
}

bool Head::has_distinct_starts() const {
  Numbers starts;
  for (const Numbers& row : numbers) starts.push_back(row[0]);
  return count_distinct(starts) == starts.size();
}

void Head::note_titles(const Text& text, std::size_t count) const {
  for (std::size_t r = 0; r < count; ++r) text.note_skipped(rows[r]);
}

}  // namespace mspgemm::impl
