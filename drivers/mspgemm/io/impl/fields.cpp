#include <algorithm>
#include <charconv>
#include <cmath>
#include <mspgemm/io/impl/fields.hpp>

namespace mspgemm::impl {
namespace {

std::string_view without_plus(std::string_view text) {
  return text.size() > 1 && text[0] == '+' && text[1] != '-' ? text.substr(1) : text;
}

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  text = without_plus(text);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string quoted(std::string_view text) {
  constexpr std::size_t most = 40;
  std::string shown(text.substr(0, most));
  for (char& c : shown) c = c == '\t' ? ' ' : c < ' ' || c > '~' ? '?' : c;
  return "'" + shown + (text.size() > most ? "...'" : "'");
}

std::string_view take_word(std::string_view& rest) {
  rest = trim(rest);
  const std::string_view word = rest.substr(0, std::find_if(rest.begin(), rest.end(), is_blank) - rest.begin());
  rest.remove_prefix(word.size());
  return word;
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text) { return parse_whole<std::uint64_t>(text); }
std::optional<std::int64_t> parse_integer(std::string_view text) { return parse_whole<std::int64_t>(text); }

std::optional<double> parse_real(std::string_view text) {
  if (const auto value = parse_whole<double>(text)) return value;
  std::string spelled = lower_case(text);
  std::replace(spelled.begin(), spelled.end(), 'd', 'e');
  // from_chars refuses what is too small for a double, where other readers round it to zero.
  const auto wide = parse_whole<long double>(spelled);
  if (wide && std::abs(*wide) < 1 && !parse_whole<double>(spelled)) return static_cast<double>(*wide);
  return parse_whole<double>(spelled);
}

}  // namespace mspgemm::impl
