#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <mspgemm/path.hpp>
#include <string>

namespace mspgemm {

/// What a product did. Point `Options::report` at one to have it filled.
struct Report {
  struct Share {
    std::uint64_t rows = 0;
    std::uint64_t products = 0;
  };
  struct Residence {
    std::size_t ddr_bytes = 0;
    std::size_t hbm_bytes = 0;
  };

  /// Pairs A(i,k), B(k,j), whether the mask allows them or not: half of the paper's flops.
  std::uint64_t products = 0;
  /// The rows that each accumulator computed, by its name.
  std::map<std::string, Share> accumulators;
  int phases = 0;
  /// Threads that took part: fewer than the space has if the work is small or the budget tight.
  int workers = 0;
  int team_size = 0;
  /// Rows that were divided among threads.
  std::uint64_t shared_rows = 0;
  /// Whether B was transposed.
  bool transposed = false;
  /// Leading columns of B that were packed into bits.
  std::int64_t hub_columns = 0;
  /// The budget in force, and the most that accumulators and derived forms of B took.
  std::size_t budget_bytes = 0;
  std::size_t workspace_bytes = 0;
  /// Where the pages of "accumulators", "B" and "C" were after the run.
  std::map<std::string, Residence> memory;
  /// The vector path of the code that ran: "portable", "avx2" or "avx512".
  const char* simd = "";
  /// `Portable` if the general path ran.
  Path path = Path::Auto;
  /// Rows whose best entries were found from upper bounds, without computing the others.
  std::uint64_t bounded_rows = 0;
  /// Under `Options::count_dropped`, the products that fell outside C's pattern. In a triple product, those are pairs
  /// of an entry of R and one of A·P.
  std::uint64_t dropped = 0;

  /// Folds in another product's report: counts add up, and sizes keep their maximum.
  void merge(const Report& other);
};

}  // namespace mspgemm
