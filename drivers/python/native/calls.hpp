#pragma once

// The C++ calls without their types, so that Python's headers and Kokkos's are never in one file.

#include <cstdint>
#include <memory>
#include <mspgemm/graph/options.hpp>
#include <mspgemm/io/read_options.hpp>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

namespace mspgemm {
class Handle;
}

namespace mspgemm::python {

enum class Type { Bool, Int32, Int64, Float32, Float64, Complex128 };

/// An operand's array is borrowed. A result's has an owner.
struct Array {
  void* data = nullptr;
  std::size_t size = 0;
  Type type = Type::Int32;
  std::shared_ptr<void> owner{};
};

/// A matrix's row map, entries and values; or one array.
using Result = std::vector<Array>;

/// Compressed rows. All indices of a call have one type, and so have all values that it reads.
struct Operand {
  std::int64_t rows;
  std::int64_t columns;
  Array row_map;
  Array entries;
  Array values;
  /// With blocks of more than one value, the rows and columns are counted in blocks.
  int block_height = 1;
  int block_width = 1;
};

/// `Whole` is a matrix without a mask.
enum class Goal { Matrix, Sum, RowSums, ColumnSums, Into, Best, Whole };

/// What `Goal::Best` keeps of each row.
struct Selection {
  std::optional<std::int64_t> count;
  /// One value of the result's type, or none.
  Array threshold;
  bool smallest;
  /// Whether values of int64 stand for those of uint64 that have their bits.
  bool is_unsigned;
  /// If the result is of doubles, counts are ranked by Jaccard's coefficient, of sets with these sizes.
  Array row_sizes;
  Array column_sizes;
  std::function<void(double)> progress{};
};

struct Product {
  Goal goal;
  /// For `Into`, this is C. Otherwise it is weighted if it has values.
  Operand mask;
  Operand a;
  Operand b;
  bool is_b_transposed;
  /// For `Into`: alpha and beta.
  Array scales;
  Options options;
  Selection selection{};
  /// For `Whole` and `Into`: the R of a triple product, and a handle.
  std::optional<Operand> r{};
  bool is_r_transposed = false;
  Handle* handle = nullptr;

  bool has_blocks() const {
    return a.block_height != 1 || a.block_width != 1 || b.block_width != 1 || (r && r->block_height != 1);
  }
};

/// The strides are counted in values.
struct Dense {
  Array values;
  std::size_t rows;
  std::size_t columns;
  std::size_t row_stride;
  std::size_t column_stride;
};

/// A sparse left factor is given by its rows, and a sparse right one by its columns.
using Factor = std::variant<Dense, Operand>;

struct ListedPairs {
  Array rows;
  Array columns;
};

inline Type index_type_of(const Operand& operand) { return operand.row_map.type; }
inline Type index_type_of(const ListedPairs& pairs) { return pairs.rows.type; }

struct DenseProduct {
  /// A mask, a C, or pairs.
  std::variant<Operand, ListedPairs> places;
  Factor x;
  Factor y;
  /// It has the type of the result. For a C it holds alpha and beta, and otherwise nothing.
  Array scales;
  Options options;
};

// These three need no Kokkos, and run on any thread. The last two give no arrays where the C++ ones give nothing.
void check_pairs(const ListedPairs& pairs, std::int64_t rows, std::int64_t columns, const char* matrix);
Result list_terms(const Operand& a, const std::optional<Operand>& b, bool is_b_transposed, const ListedPairs& pairs);
/// `measure` is a graph::LinkMeasure.
Result score_few_pairs(const Operand& adjacency, bool is_symmetric, const ListedPairs& pairs, int measure);

/// The row map and the entries of the pairs' pattern, and the entry of each pair.
Result group_pairs(const ListedPairs& pairs, std::int64_t rows, std::int64_t columns, bool is_narrow,
                   const Options& options);

std::shared_ptr<Handle> make_handle(std::size_t expected_calls);

using Multiply = Result (*)(const Product&);

/// The products on one type of index. Each call gives nothing for one that it does not have. The common ones are
/// compiled for more vector paths than the rare, and optimised harder.
template <class Index>
struct CommonProducts {
  static Multiply find(std::string_view semiring, Type type);
  static std::optional<Result> dense(const DenseProduct& product);
};
template <class Index>
struct RareProducts {
  static Multiply find(std::string_view semiring, Type type);
  static std::optional<Result> dense(const DenseProduct& product);
};

/// Returns what the common products give to `ask`, or else the rare.
template <class Ask>
auto ask_products(Type index, const Ask& ask) {
  const bool is_narrow = index == Type::Int32;
  if (auto answer = is_narrow ? ask(CommonProducts<std::int32_t>()) : ask(CommonProducts<std::int64_t>()))
    return answer;
  return is_narrow ? ask(RareProducts<std::int32_t>()) : ask(RareProducts<std::int64_t>());
}

/// Starts Kokkos, with the calling thread as the one that has its pool, unless it is running. It is never ended, since
/// a result may outlive everything else. The environment changes meanwhile, so hold the interpreter's lock.
void start_kokkos();

/// The threads that OpenMP allows the calling thread; those that KOKKOS_NUM_THREADS asks for, or 0; and the most that
/// Kokkos can have.
int openmp_threads();
int kokkos_threads();
int most_threads();

/// Whether the rows are sorted and free of repeats. Throws std::invalid_argument for a bad row map or column index.
bool is_canonical(const char* name, const Operand& operand, const Options& options);

std::int64_t count_triangles(const Operand& adjacency, const Options& options);
/// Also the row map of the simple graph.
Result triangles_per_vertex(const Operand& adjacency, const Options& options);
Result edge_support(const Operand& adjacency, const Options& options);
Result score_pairs(const Operand& adjacency, const ListedPairs& pairs, int measure, const Options& options);
/// The truss has no values.
Result ktruss(const Operand& adjacency, int k, const graph::Options& options);
Result truss_numbers(const Operand& adjacency, const graph::Options& options);

struct PathRules {
  /// An impl::Credit.
  int credit;
  bool normalize;
  std::optional<Array> targets;
  double tolerance;
};

// In these, the adjacency's values are weights if it has any. The first gives a matrix for edges.
Result betweenness(const Operand& adjacency, bool is_directed, const Array& sources, const PathRules& rules,
                   const graph::Options& options);
Result closeness(const Operand& adjacency, bool is_directed, bool scale_by_reach, const graph::Options& options);
Result harmonic(const Operand& adjacency, bool is_directed, const Array& sources, const graph::Options& options);

// These give a simple graph's row map, entries, weights and ids. `ends` has the two ids of one edge after another.
Result weighted_graph(const Operand& adjacency, const Options& options);
Result graph_of_edges(const Array& ends, const Array& weights, std::size_t vertices, bool is_directed,
                      const Options& options);

struct GraphRead {
  Result arrays;
  std::vector<std::string> names;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// See mspgemm/_unpack.py.
using Choose = std::function<std::size_t(const std::vector<std::string>& paths)>;
using Keep = std::function<void(std::string_view bytes, std::size_t consumed)>;
using Unpacker = std::function<std::string(const char* kind, std::string_view packed, const Choose&, const Keep&)>;

GraphRead read_graph(const std::string& path, io::ReadOptions reading, bool is_directed, const Unpacker& unpacker,
                     const Options& options);

}  // namespace mspgemm::python
