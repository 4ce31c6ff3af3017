#pragma once

#include <array>
#include <atomic>
#include <cstdint>

namespace mspgemm::test {

/// 2x2 blocks: a struct value whose multiplication does not commute. It counts its multiplications.
struct Block {
  std::array<int, 4> at;
  bool operator==(const Block& other) const { return at == other.at; }
};
inline Block plus(const Block& x, const Block& y) {
  return {{x.at[0] + y.at[0], x.at[1] + y.at[1], x.at[2] + y.at[2], x.at[3] + y.at[3]}};
}
inline Block times(const Block& x, const Block& y) {
  const auto entry = [&](std::size_t i, std::size_t j) {
    return x.at[2 * i] * y.at[j] + x.at[2 * i + 1] * y.at[2 + j];
  };
  return {{entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)}};
}
inline Block make_block(double value) { return {{static_cast<int>(value), 1, static_cast<int>(value * value), 2}}; }

struct BlockRing {
  using value_type = Block;
  std::atomic<std::int64_t>* multiplications;
  static Block zero() { return {}; }
  static Block add(const Block& x, const Block& y) { return plus(x, y); }
  Block multiply(const Block& a, const Block& b) const {
    ++*multiplications;
    return times(a, b);
  }
};

}  // namespace mspgemm::test
