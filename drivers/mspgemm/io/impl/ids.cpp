#include <algorithm>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/ids.hpp>

namespace mspgemm::impl {
namespace {

/// Whether zeros may be put after the digits of a number with an exponent. R takes that form only where it is exact and
/// the shorter one. C's %g rounds to six digits, and spreadsheets, which write a capital E, round from 10^11 on.
bool is_exactly_round(std::string_view text, std::size_t digits, std::size_t length) {
  const bool is_capital = text.find('E') != std::string_view::npos;
  if (digits == 1) return length <= (is_capital ? 11 : 16);
  return !is_capital && digits < 6 && length <= 11 && text.size() <= length;
}

bool needs_guard(std::string_view name) {
  name.remove_prefix(std::min(name.find_first_not_of('\''), name.size()));
  const std::size_t first = name.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return false;
  return std::string_view("=+-@#%").find(name[first]) != std::string_view::npos || looks_like_number(name);
}

}  // namespace

std::optional<std::uint64_t> parse_id(std::string_view text) {
  constexpr std::uint64_t most_exact = std::uint64_t{1} << 53U;
  if (const auto whole = parse_unsigned(text)) return whole;
  const std::size_t e = std::min(text.find_first_of("eE"), text.size());
  const std::size_t point = std::min(text.find_first_of(".,"), e);
  const auto shift = e == text.size() ? std::optional<std::uint64_t>(0) : parse_unsigned(text.substr(e + 1));
  const std::string_view fraction = point == e ? "" : text.substr(point + 1, e - point - 1);
  if (!shift || (e == text.size() && fraction.size() == 3)) return std::nullopt;
  if (fraction.find_first_not_of('0', *shift) != std::string_view::npos) return std::nullopt;
  std::string digits = std::string(text.substr(0, point)).append(fraction.substr(0, *shift));
  if (*shift > fraction.size()) {
    const std::size_t given = fraction == "0" ? 1 : digits.size();
    if (point != 1 || *shift > 20 || !is_digit(text[0]) || !is_exactly_round(text, given, 1 + *shift))
      return std::nullopt;
    digits.resize(1 + *shift, '0');
  }
  const auto id = parse_unsigned(digits);
  return id && *id <= most_exact ? id : std::nullopt;
}

void refuse_missing_end(const Text& text, std::string_view line) {
  text.fail(line.data(),
            "an edge needs two vertex ids, but the line is " + excerpt(line) + "; --skip-missing drops such rows");
}

void note_padded(const Text& text, std::string_view example) {
  text.note(nullptr, "ids such as " + excerpt(example) +
                         " were read as numbers, which lose their leading zeros; --names keeps them");
}

std::uint64_t read_id(const Text& text, std::string_view line, std::string_view field) {
  if (const auto id = parse_id(field)) return *id;
  if (field.empty()) text.fail(line.data(), "an edge needs two vertex ids, but the line is " + excerpt(line));
  text.fail(
      line.data(),
      excerpt(field) + " is not a vertex id: " +
          (is_numeral(field) ? "ids are whole numbers from 0 to 2^64 - 1, written in full with no thousands separator"
                             : "ids are numbers, unless both columns have mostly names") +
          "; --names takes all ids as text, and --columns picks other columns");
}

bool looks_like_number(std::string_view text) {
  return std::any_of(text.begin(), text.end(), is_digit) &&
         text.find_first_not_of("0123456789+-.,'eE ") == std::string_view::npos && text[0] != 'e' && text[0] != 'E';
}

bool is_numeral(std::string_view text) {
  if (!looks_like_number(text) || std::count(text.begin(), text.end(), '.') >= 3) return false;
  const std::size_t hyphen = text.find('-', 1);
  return hyphen == std::string_view::npos || !is_digit(text[hyphen - 1]);
}

std::string cell_of_name(std::string_view name) {
  std::string cell = needs_guard(name) ? "'" : "";
  const bool is_plain = name.find_first_of("\t\r\n\"") == std::string_view::npos && trim(name) == name &&
                        !is_empty_row(cell + std::string(name));
  if (is_plain) return cell.append(name);
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  return '"' + cell + '"';
}

std::string_view without_guard(std::string_view cell) {
  return starts_with(cell, "'") && needs_guard(cell) ? cell.substr(1) : cell;
}

}  // namespace mspgemm::impl
