#include <algorithm>
#include <charconv>
#include <cmath>
#include <mspgemm/io/impl/encodings.hpp>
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

bool is_one_of(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    if (take_word(words) == word) return true;
  }
  return false;
}

bool is_spreadsheet_error(std::string_view text) {
  return starts_with(text, "#") &&
         is_one_of(text.substr(0, text.find_first_of(" \t,;\"")), "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL!");
}

bool is_empty_row(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t\f\v,;\"");
  return first == std::string_view::npos || (is_comment_mark(line[first]) && !is_spreadsheet_error(line.substr(first)));
}

std::string printable(std::string_view text) {
  std::string shown(text);
  const bool keeps_high = is_utf8(text);
  for (char& c : shown) {
    const auto byte = static_cast<unsigned char>(c);
    c = c == '\t' ? ' ' : byte < ' ' || byte == 0x7f || (byte > 0x7f && !keeps_high) ? '?' : c;
  }
  // UTF-8 has control characters of its own.
  for (std::size_t at = 0; (at = shown.find('\xc2', at)) != std::string::npos; ++at) {
    if (static_cast<unsigned char>(shown[at + 1]) < 0xa0) shown.replace(at, 2, "?");
  }
  return shown;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t most = 40;
  return "'" + printable(text.substr(0, most)) + (text.size() > most ? "...'" : "'");
}

std::string_view take_field(std::string_view& rest) {
  const auto separates = [](char c) { return is_blank(c) || is_punctuation(c); };
  rest.remove_prefix(std::find_if_not(rest.begin(), rest.end(), separates) - rest.begin());
  if (rest.empty() || (is_comment_mark(rest[0]) && !is_spreadsheet_error(rest))) return rest = {};
  const std::size_t closing = rest[0] == '"' ? rest.find('"', 1) : std::string_view::npos;
  const bool is_quoted = closing != std::string_view::npos && closing > 1;
  const std::size_t length = is_quoted ? closing + 1 : std::find_if(rest.begin(), rest.end(), separates) - rest.begin();
  const std::string_view field = is_quoted ? rest.substr(1, closing - 1) : rest.substr(0, length);
  rest.remove_prefix(length);
  return field;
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
