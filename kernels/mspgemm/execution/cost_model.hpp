#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <mspgemm/execution/request.hpp>
#include <mspgemm/simd/bits.hpp>

namespace mspgemm::impl {

/// The sizes that decide the cost of a row, or of several together.
struct RowSizes {
  std::size_t mask = 0;
  std::size_t a = 0;
  /// Entries of B that pushing visits, and that pulling does.
  std::size_t pushed = 0;
  std::size_t pulled = 0;
  std::size_t longest_mask = mask;
  std::size_t rows = 1;
};

struct Priced {
  Choice choice = Choice::Skip;
  float cycles = 0;
};

/// The dimensions of a product, and estimates from a sample of it.
struct Survey {
  std::size_t inner = 0;
  std::size_t columns = 0;
  std::size_t mask_size = 0;
  std::size_t b_size = 0;
  double products = 0;
  /// The share of the products that the mask has an entry for.
  double hit_share = 0;
};

/// While it lives, `Auto` takes this accumulator wherever it can. That is how each one is tested, and timed to fit the
/// model's prices.
class PreferredChoice {
 public:
  explicit PreferredChoice(Choice choice);
  ~PreferredChoice();
  PreferredChoice(const PreferredChoice&) = delete;
  PreferredChoice& operator=(const PreferredChoice&) = delete;
};

/// Estimates a row's cycles under each accumulator, as a sum of prices times sizes.
class CostModel {
 public:
  CostModel(const Request& request, const Survey& survey);

  /// Whether the vector accumulators suit these dimensions.
  bool can_filter() const { return allowed(filter_); }
  bool can_pull() const { return allowed(pull_); }
  /// Whether a worker's array of this size fits its allowance, and takes less time to set up than the product.
  bool can_afford(std::size_t bytes) const { return bytes <= most_array_bytes_; }

  /// The cheapest way to push. With `slots_only`, one that can add to the counts of packed hub columns.
  Priced push(const RowSizes& sizes, bool slots_only) const {
    const Terms terms(sizes, sizes.pushed);
    Priced best{Choice::Hash, slots_only ? never : hash_.of(terms)};
    const auto consider = [&best](Choice choice, float cycles) {
      if (cycles < best.cycles) best = {choice, cycles};
    };
    if (sizes.longest_mask <= most_mask_registers * lanes_) {
      consider(Choice::Registers, registers_.of(terms) * (sizes.longest_mask <= lanes_ ? 1 : second_register));
    }
    consider(Choice::Dense, dense_.of(terms));
    consider(Choice::Filter, filter_.of(terms) + filter_.extra * sifting(terms.mask / terms.rows) * terms.entries);
    consider(Choice::Sweep, sweep_.of(terms));
    if (!slots_only && sizes.pushed <= most_searched * sizes.rows) {
      consider(Choice::Search, search_.of(terms) + search_.extra * search_steps(sizes.longest_mask) * terms.entries);
    }
    return best;
  }

  Priced pull(const RowSizes& sizes) const {
    const Terms terms(sizes, sizes.pulled);
    return {Choice::Pull, pull_.of(terms) + pull_.extra * sifting(terms.a / terms.rows) * terms.entries};
  }

  /// The paper's complexity of a named scheme: enough to balance row blocks.
  static Priced named(Algorithm algorithm, const RowSizes& row) {
    const Terms terms(row, algorithm == Algorithm::Inner ? row.pulled + row.pushed : row.pushed);
    const bool merges_mask = algorithm == Algorithm::Mca || algorithm == Algorithm::Inner;
    return {Choice::Named, Prices{20, 4, 20, 4}.of(terms) + (merges_mask ? 2 * terms.a * terms.mask : 0)};
  }

  /// The price of transposing B.
  double transposition() const { return transposition_; }

 private:
  static constexpr float never = std::numeric_limits<float>::infinity();
  /// `Search` sorts its products, so it is for short rows.
  static constexpr std::size_t most_searched = 1024;

  static constexpr float second_register = 1.7F;

  struct Terms {
    Terms(const RowSizes& row, std::size_t visited)
        : rows(to_float(row.rows)), mask(to_float(row.mask)), a(to_float(row.a)), entries(to_float(visited)) {}
    static float to_float(std::size_t n) { return static_cast<float>(static_cast<std::int64_t>(n)); }
    float rows, mask, a, entries;
  };

  /// Cycles for the row, for each entry of its mask and of A, and for each entry of B that it visits.
  struct Prices {
    float row = never;
    float mask = 0;
    float a = 0;
    float entry = 0;
    /// For each step of a search, or each entry that passes a sieve in error.
    float extra = 0;
    float of(const Terms& terms) const {
      return row * terms.rows + mask * terms.mask + a * terms.a + entry * terms.entries;
    }
  };
  void set_prices(const Request& request, const Survey& survey);
  static bool allowed(const Prices& prices) { return prices.row < never; }

  /// A short mask is compared a vector at a time, and a longer one after a guess at the place.
  float search_steps(std::size_t mask) const {
    constexpr std::size_t most_compared = 64;
    if (lanes_ < 8) return 2 * static_cast<float>(highest_bit(mask | 1U));
    if (mask <= lanes_) return 0;
    return static_cast<float>(divide_up(std::min(mask, most_compared), lanes_) +
                              (mask <= most_compared ? 3 : 6 + 2 * highest_bit(mask / most_compared)));
  }

  /// The share of the entries that a sieve lets pass in error. The finer sieve's own cost is counted as more of them.
  float sifting(float set) const {
    const float filled = set / window_bits_;
    return filled * coarse_sieve_sparsity <= 1 ? filled
                                               : fine_sieve_ + std::min(filled / sieve_windows, 1.0F) * aliasing_;
  }

  std::size_t lanes_;
  float window_bits_;
  float fine_sieve_ = 0;
  float aliasing_ = 1;
  std::size_t most_array_bytes_ = 0;

  Prices registers_, dense_, filter_, search_, sweep_, hash_, pull_;
  double transposition_ = 0;
};

}  // namespace mspgemm::impl
