#pragma once

#include <array>
#include <mspgemm/graph/graph.hpp>
#include <optional>
#include <string>
#include <vector>

namespace mspgemm::perf {

using RealMatrix = graph::Matrix<double>;

/// Plus-times, plus-first and min-plus on doubles; plus-pair on 64-bit integers; or-and on Booleans.
enum class Algebra { Times, First, Min, Pair, Or };

/// The operands of a product.
struct Product {
  std::string name;
  RealMatrix M, A, B;
  Algebra semiring = Algebra::Times;
  bool complement = false;
  /// Whether the product is of A and B's transpose; and whether B's pattern is its own transpose.
  bool is_b_transposed = false;
  bool is_b_symmetric = false;

  std::uint64_t products() const;
  bool is_ordinary() const { return semiring == Algebra::Times && !is_b_transposed; }
  /// Whether a method may visit every cell of C.
  bool has_few_cells() const { return std::int64_t{M.numRows()} * M.numCols() <= std::int64_t{1} << 27U; }
};

using Rows = std::vector<std::vector<graph::Vertex>>;

/// A matrix with these columns in each row, less repeats. All values here are random, and whole numbers.
RealMatrix matrix_of(const Rows& rows, graph::Vertex columns);
RealMatrix with_values(const graph::Matrix<std::int8_t>& pattern);

/// `grid5:N` and `grid7:N`: N^2 and N^3 nodes, whose matrices have those stencils. `bordered:N`: the first, and one
/// vertex that knows all. `triangles:N` and `tetrahedra:N`: the Delaunay mesh of N random points. `roads:N`: a road map
/// on such points. None for any other name.
std::optional<graph::Graph> mesh_graph(const std::string& name, std::uint64_t seed);

/// Finds graphs by name: generators, those meshes, `smallworld:SCALE:DEGREE`, files, and the files of a folder by a
/// part of their name.
class GraphShelf {
 public:
  GraphShelf(const std::string& folder, std::uint64_t seed);

  /// None if there is no such file.
  std::optional<graph::Graph> find(const std::string& name) const;
  /// The names of the folder's graphs.
  std::vector<std::string> names() const;

  /// `er(S,D,M)`: 2^S rows with D random entries in A and B and M in the mask. `heavy(S,D)`: one row has nine tenths of
  /// the work. `square:GRAPH`: A .* (A·A). The names of the functions below work too. Any other name: L .* (L·L) of
  /// that graph. A leading `!` complements the mask. A last `@pair`, `@min`, `@first` or `@or` names the semiring,
  /// which is otherwise plus-pair if it `counts`.
  std::optional<Product> product(const std::string& name, bool counts = false) const;

 private:
  std::optional<Product> operands(const std::string& name) const;

  std::vector<std::string> files_;
  std::uint64_t seed_;
};

/// On a cube of N^3 nodes with U unknowns each. `smoothed(N,U)`: P .* (A·P) for a smoothed-aggregation prolongator.
/// `uneven(N,U)`: the same with irregular aggregates. `factors(N,U)`: A .* (L·U). None for any other name.
std::optional<Product> solver_product(const std::string& name, std::uint64_t seed);
/// `smoothed:GRAPH` and `factors:GRAPH`: the same with one unknown at each vertex of a graph. `kind` is the first word.
Product solver_product(const std::string& kind, const graph::Graph& graph);

/// The same product, with the entries of every row in a random order.
Product with_shuffled_rows(Product product, std::uint64_t seed);

/// `frontier:GRAPH`: ¬Visited .* (Frontier·G) from 100 sources, at the level that follows the most edges.
Product frontier_product(const graph::Graph& graph, std::uint64_t seed);
/// M .* (X·Xᵀ) with 20 candidates a row. `words(N,L)`: N documents of about L words, and random candidates.
/// `neighbours:GRAPH`: its rows, and candidates that lie two random steps away.
Product word_product(int documents, int length, std::uint64_t seed);
Product neighbour_product(const graph::Graph& graph, std::uint64_t seed);
/// `small(N)`: N rows of 8 random entries in each operand.
Product small_product(int rows, std::uint64_t seed);

/// The inputs of the solver's targets.
inline constexpr std::array one_unknown = {"smoothed(70,1)", "uneven(70,1)", "factors(70,1)"};
inline constexpr std::array three_unknowns = {"smoothed(30,3)", "uneven(30,3)", "factors(30,3)"};
inline constexpr std::array short_rows = {
    "smoothed:grid5:1000",        "factors:grid5:1000",        "smoothed:grid7:100",
    "factors:grid7:100",          "smoothed:triangles:400000", "factors:triangles:400000",
    "smoothed:tetrahedra:100000", "factors:tetrahedra:100000", "factors:bordered:700"};

/// A name such as "er(18,16,16)".
std::string er_name(int scale, int degree, int mask_degree);

}  // namespace mspgemm::perf
