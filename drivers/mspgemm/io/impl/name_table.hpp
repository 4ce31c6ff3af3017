#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/support/random.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mspgemm::impl {

/// Numbers names as they first come. A short name lies in its slot, so that finding it is one cache miss, which the
/// caller can overlap with others: it makes several keys, and then looks them up.
class NameTable {
 public:
  struct Key {
    std::string_view name;
    /// A short name's bytes, or a long one's hash.
    std::array<std::uint64_t, 2> words;
  };

  Key make_key(std::string_view name) const {
    Key key{name, {}};
    if (name.size() > sizeof key.words) {
      key.words[0] = std::hash<std::string_view>()(name);
    } else if (name.size() >= sizeof key.words[0]) {
      key.words = {load<std::uint64_t>(name, 0), load<std::uint64_t>(name, name.size() - sizeof key.words[0])};
    } else if (name.size() >= sizeof(std::uint32_t)) {
      key.words = {load<std::uint32_t>(name, 0), load<std::uint32_t>(name, name.size() - sizeof(std::uint32_t))};
    } else {
      for (const char c : name) key.words[0] = key.words[0] << 8U | static_cast<unsigned char>(c);
    }
    prefetch(&slots_[first_slot(key.words, name.size())]);
    return key;
  }

  /// The name must not be empty.
  std::size_t number_of(const Key& key) {
    const auto length = static_cast<std::uint32_t>(key.name.size());
    for (std::size_t s = first_slot(key.words, length);; s = (s + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[s];
      if (slot.words[0] == key.words[0] && slot.words[1] == key.words[1] && slot.length == length &&
          (key.name.size() <= sizeof key.words || (*this)[slot.number] == key.name))
        return slot.number;
      if (slot.length == 0) return insert(s, key);
    }
  }

  std::size_t size() const { return starts_.size() - 1; }
  std::string_view operator[](std::size_t number) const {
    return {bytes_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

 private:
  struct Slot {
    std::array<std::uint64_t, 2> words;
    std::uint32_t length;
    std::uint32_t number;
  };

  template <class Word>
  static std::uint64_t load(std::string_view name, std::size_t at) {
    Word word = 0;
    std::memcpy(&word, name.data() + at, sizeof word);
    return word;
  }

  std::size_t first_slot(const std::array<std::uint64_t, 2>& words, std::size_t length) const {
    return mix(mix(words[0] + length) + words[1]) & (slots_.size() - 1);
  }

  [[gnu::noinline]] std::size_t insert(std::size_t s, const Key& key) {
    if (size() == INT32_MAX) throw std::length_error("there are more than 2^31 - 1 names");
    slots_[s] = {key.words, static_cast<std::uint32_t>(key.name.size()), static_cast<std::uint32_t>(size())};
    starts_.push_back(bytes_.append(key.name).size());
    if (2 * size() > slots_.size()) {
      for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.length == 0) continue;
        std::size_t free = first_slot(slot.words, slot.length);
        while (slots_[free].length != 0) free = (free + 1) & (slots_.size() - 1);
        slots_[free] = slot;
      }
    }
    return size() - 1;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::string bytes_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace mspgemm::impl
