#include <array>
#include <cstdint>
#include <mspgemm/io/impl/encodings.hpp>
#include <mspgemm/io/impl/fields.hpp>

namespace mspgemm::impl {
namespace {

constexpr std::uint32_t first_surrogate = 0xd800;
constexpr std::uint32_t first_low_surrogate = 0xdc00;

bool is_character(std::uint32_t code) { return code <= 0x10ffff && code - first_surrogate >= 0x800; }

void append_utf8(std::string& text, std::uint32_t code) {
  const unsigned further = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<std::uint32_t, 4> leads = {0, 0xc0, 0xe0, 0xf0};
  text.push_back(static_cast<char>(leads[further] | code >> (6 * further)));
  for (unsigned n = further; n-- != 0;) text.push_back(static_cast<char>(0x80U | (code >> (6 * n) & 0x3fU)));
}

}  // namespace

std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  const auto is_zero = [&](std::size_t at) { return bytes[at] == 0; };
  if (starts_with(bytes, "\xff\xfe\0\0"sv) || starts_with(bytes, "\0\0\xfe\xff"sv)) return {{4, is_zero(0)}};
  if (starts_with(bytes, "\xff\xfe") || starts_with(bytes, "\xfe\xff")) return {{2, bytes[0] == '\xfe'}};
  if (bytes.size() >= 4 && is_zero(0) != is_zero(1) && is_zero(0) == is_zero(2) && is_zero(1) == is_zero(3))
    return {{2, is_zero(0)}};
  return std::nullopt;
}

std::optional<std::string> wide_to_utf8(std::string_view bytes, WideEncoding encoding) {
  constexpr std::uint32_t byte_order_mark = 0xfeff;
  const std::size_t unit = encoding.unit;
  if (bytes.size() % unit != 0) return std::nullopt;
  const auto unit_at = [&](std::size_t at) {
    std::uint32_t code = 0;
    for (std::size_t b = 0; b < unit && at < bytes.size(); ++b)
      code = code << 8U | static_cast<unsigned char>(bytes[at + (encoding.is_big_endian ? b : unit - 1 - b)]);
    return code;
  };
  std::string text;
  text.reserve(bytes.size() / unit);
  for (std::size_t at = 0; at < bytes.size(); at += unit) {
    std::uint32_t code = unit_at(at);
    if (unit == 2 && code - first_surrogate < 0x400 && unit_at(at + unit) - first_low_surrogate < 0x400)
      code = 0x10000 + ((code - first_surrogate) << 10U) + (unit_at(at += unit) - first_low_surrogate);
    if (!is_character(code)) return std::nullopt;
    if (code != byte_order_mark) append_utf8(text, code);
  }
  return text;
}

bool is_utf8(std::string_view text) {
  constexpr std::array<std::uint32_t, 4> least = {0, 0x80, 0x800, 0x10000};
  for (std::size_t at = 0; at < text.size();) {
    std::uint32_t code = static_cast<unsigned char>(text[at++]);
    if (code < 0x80) continue;
    const unsigned further = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;
    if (code < 0xc0 || code >= 0xf8 || text.size() - at < further) return false;
    code &= 0x3fU >> further;
    for (const char c : text.substr(at, further)) {
      if ((static_cast<unsigned char>(c) & 0xc0U) != 0x80) return false;
      code = code << 6U | (static_cast<unsigned char>(c) & 0x3fU);
    }
    at += further;
    if (code < least[further] || !is_character(code)) return false;
  }
  return true;
}

std::string windows_1252_to_utf8(std::string_view text) {
  // The bytes 0x80 to 0x9f. All others are their own code points.
  constexpr std::u16string_view special = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  static_assert(special.size() == 32);
  std::string result;
  for (const char c : text) {
    const std::uint32_t byte = static_cast<unsigned char>(c);
    append_utf8(result, byte - 0x80 < special.size() ? special[byte - 0x80] : byte);
  }
  return result;
}

}  // namespace mspgemm::impl
