// What the words above columns mean.

#include <algorithm>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/layout.hpp>

namespace mspgemm::impl {
namespace {

/// Only the letters and digits, in lower case.
std::string key_of(std::string_view heading) {
  std::string key = lower_case(heading.substr(0, 100));
  const auto is_dropped = [](char c) { return !is_digit(c) && (c < 'a' || c > 'z'); };
  key.erase(std::remove_if(key.begin(), key.end(), is_dropped), key.end());
  return key;
}

/// What is left of `key` without `part` at its start or end.
std::optional<std::string_view> stem_of(std::string_view key, std::string_view part) {
  if (starts_with(key, part)) return key.substr(part.size());
  return ends_with(key, part) ? std::optional(key.substr(0, key.size() - part.size())) : std::nullopt;
}

bool is_vertex_word(std::string_view stem) {
  return is_one_of(stem, "id node nodeid idnode vertex vertexid name nodename label index idx");
}

}  // namespace

Pairing pair_of_headings(std::string_view first, std::string_view second) {
  const std::string x = key_of(first);
  const std::string y = key_of(second);
  if ((x == "u" && y == "v") || (x == "i" && y == "j") || (x == "row" && is_one_of(y, "col column")))
    return Pairing::Sure;
  const auto stem = [&](std::string_view of_first, std::string_view of_second) {
    const auto own = stem_of(x, of_first);
    return own && own == stem_of(y, of_second) ? own : std::nullopt;
  };
  std::string_view pairs =
      "source target source destination source dest src dst src dest src tgt src trg from to sender receiver "
      "sender recipient origin destination origin dest head tail parent child start end";
  while (!pairs.empty()) {
    const std::string_view source = take_word(pairs);
    const auto rest = stem(source, take_word(pairs));
    // Start and end alone are more often times.
    if (rest) return (rest->empty() && source != "start") || is_vertex_word(*rest) ? Pairing::Sure : Pairing::Numbered;
  }
  for (pairs = "1 2 a b 0 1 x y"; !pairs.empty();) {
    const std::string_view source = take_word(pairs);
    const std::string_view target = take_word(pairs);
    const auto rest = ends_with(x, source) && ends_with(y, target) ? stem(source, target) : std::nullopt;
    if (rest && !rest->empty() && !is_digit(rest->back())) return Pairing::Numbered;
    // As in node1_id.
    if (ends_with(x, std::string(source) + "id") && y == x.substr(0, x.size() - 3).append(target) + "id")
      return Pairing::Numbered;
  }
  return Pairing::None;
}

std::optional<Ends> find_ends(const Record& heading) {
  const std::size_t columns = std::min<std::size_t>(heading.size(), 32);
  for (std::size_t c = 0; c < columns; ++c) {
    for (std::size_t other = c + 1; other < columns; ++other) {
      if (const Pairing pairing = pair_of_headings(heading[c], heading[other]); pairing != Pairing::None)
        return Ends{c, other, pairing};
      if (pair_of_headings(heading[other], heading[c]) == Pairing::Sure) return Ends{other, c, Pairing::Sure};
    }
  }
  return std::nullopt;
}

bool heads_row_numbers(std::string_view heading) {
  std::string key = key_of(heading);
  if (key.size() > 2 && ends_with(key, "id")) key.resize(key.size() - 2);
  return key.empty() || heads_old_index(heading) ||
         is_one_of(key,
                   "id x x1 t no nr num number index idx row rownum edge link record line "
                   "interaction biogridinteraction time timestamp date datetime year day step");
}

bool heads_old_index(std::string_view heading) {
  return starts_with(heading, "Unnamed: ") || heading == "index" || heading == "level_0";
}

bool heads_weights(std::string_view heading) {
  return is_one_of(key_of(heading), "w weight weights value length distance cost capacity count");
}

}  // namespace mspgemm::impl
