#pragma once

#include <array>
#include <mspgemm/graph/graph.hpp>
#include <optional>
#include <string>
#include <vector>

namespace mspgemm::perf {

using RealMatrix = graph::Matrix<double>;

/// The operands of a product.
struct Product {
  std::string name;
  RealMatrix M, A, B;
  /// Plus-pair on 64-bit integers; otherwise plus-times on doubles.
  bool counts = false;
  bool complement = false;

  std::uint64_t products() const;
};

/// Finds graphs by name: generators, `smallworld:SCALE:DEGREE`, files, and the files of a folder by a part of their
/// name.
class GraphShelf {
 public:
  GraphShelf(const std::string& folder, std::uint64_t seed);

  /// None if there is no such file.
  std::optional<graph::Graph> find(const std::string& name) const;
  /// The names of the folder's graphs.
  std::vector<std::string> names() const;

  /// `er(S,D,M)`: 2^S rows with D random entries in A and B and M in the mask. `heavy(S,D)`: one row has nine tenths of
  /// the work. `square:GRAPH`: A .* (A·A). Any other name: L .* (L·L) of that graph. A leading `!` complements the
  /// mask. The names of `solver_product` work too.
  std::optional<Product> product(const std::string& name, bool counts) const;

 private:
  std::vector<std::string> files_;
  std::uint64_t seed_;
};

/// On a cube of N^3 nodes with U unknowns each. `smoothed(N,U)`: P .* (A·P) for a smoothed-aggregation prolongator.
/// `uneven(N,U)`: the same with irregular aggregates. `factors(N,U)`: A .* (L·U). None for any other name.
std::optional<Product> solver_product(const std::string& name, std::uint64_t seed);

/// The inputs of the solver's targets.
inline constexpr std::array one_unknown = {"smoothed(70,1)", "uneven(70,1)", "factors(70,1)"};
inline constexpr std::array three_unknowns = {"smoothed(30,3)", "uneven(30,3)", "factors(30,3)"};

/// A name such as "er(18,16,16)".
std::string er_name(int scale, int degree, int mask_degree);

}  // namespace mspgemm::perf
