#include "inputs.hpp"

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <map>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/graph/impl/select.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/support/random.hpp>
#include <numeric>

namespace mspgemm::perf {
namespace {

namespace fs = std::filesystem;

/// Hardly two values are equal, and yet every sum is exact.
template <class Csr>
RealMatrix with_random_values(const Csr& csr, graph::Vertex columns) {
  constexpr std::uint64_t largest = 65536;
  const RealMatrix::values_type values("values", csr.entries.extent(0));
  for (std::size_t p = 0; p < values.extent(0); ++p)
    values(p) = static_cast<double>(1 + impl::random_bits(values.extent(0), p) % largest);
  return {"matrix", columns, values, csr};
}

/// Row i has `degree(i)` random draws, less repeats; or every column if that is as many.
template <class Degree>
RealMatrix random_rows(int scale, std::uint64_t seed, const Degree& degree) {
  const graph::Vertex n = 1 << scale;
  const auto row = [&](std::size_t i, graph::Vertex* out) {
    const graph::Vertex count = degree(i);
    for (graph::Vertex e = 0; e < count; ++e)
      out[e] = count == n ? e : static_cast<graph::Vertex>(impl::random_bits(seed, i * n + e) % n);
    std::sort(out, out + count);
    return std::unique(out, out + count) - out;
  };
  return with_random_values(
      impl::select_rows<RealMatrix>(impl::make_executor(graph::Space()), n, degree, row).assemble(n).graph, n);
}

/// Watts and Strogatz's ring, with a tenth of its edges rewired.
graph::EdgeList small_world(int scale, int degree, std::uint64_t seed) {
  const std::size_t n = std::size_t{1} << scale;
  graph::EdgeList list{graph::Vector<graph::Edge>("edges", n * degree / 2), n};
  for (std::size_t e = 0; e < list.edges.extent(0); ++e) {
    const std::uint64_t bits = impl::random_bits(seed, e);
    list.edges(e) = {e % n, (bits % 10 == 0 ? bits >> 32U : e % n + e / n + 1) % n};
  }
  return list;
}

}  // namespace

std::uint64_t Product::products() const {
  std::vector<std::uint64_t> lengths(A.numCols());
  for (std::size_t k = 0; k < lengths.size() && !is_b_transposed; ++k)
    lengths[k] = B.graph.row_map(k + 1) - B.graph.row_map(k);
  for (std::size_t q = 0; q < B.nnz() && is_b_transposed; ++q) ++lengths[B.graph.entries(q)];
  const graph::Vertex* const ks = A.graph.entries.data();
  return std::accumulate(ks, ks + A.nnz(), std::uint64_t{0},
                         [&](std::uint64_t sum, graph::Vertex k) { return sum + lengths[k]; });
}

RealMatrix matrix_of(const Rows& rows, graph::Vertex columns) {
  // Allocated as a user would, and not on the huge pages that the library asks for.
  const RealMatrix::row_map_type::non_const_type row_map("row_map", rows.size() + 1);
  std::vector<graph::Vertex> all;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto begin = all.insert(all.end(), rows[i].begin(), rows[i].end());
    std::sort(begin, all.end());
    all.erase(std::unique(begin, all.end()), all.end());
    row_map(i + 1) = all.size();
  }
  const RealMatrix::index_type entries("entries", all.size());
  std::copy(all.begin(), all.end(), entries.data());
  return with_random_values(RealMatrix::staticcrsgraph_type(entries, row_map), columns);
}

RealMatrix with_values(const graph::Matrix<std::int8_t>& pattern) {
  return with_random_values(pattern.graph, pattern.numCols());
}

GraphShelf::GraphShelf(const std::string& folder, std::uint64_t seed) : seed_(seed) {
  std::error_code no_folder;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder, no_folder)) {
    if (entry.is_regular_file()) files_.push_back(entry.path());
  }
  std::sort(files_.begin(), files_.end());
}

std::vector<std::string> GraphShelf::names() const {
  std::vector<std::string> names;
  for (const std::string& file : files_) names.push_back(fs::path(file).filename());
  return names;
}

std::optional<graph::Graph> GraphShelf::find(const std::string& name) const {
  const graph::Space space;
  int scale = 0;
  int degree = 0;
  if (std::sscanf(name.c_str(), "smallworld:%d:%d", &scale, &degree) == 2)
    return graph::make_graph(space, small_world(scale, degree, seed_));
  if (auto mesh = mesh_graph(name, seed_)) return mesh;
  if (graph::is_generator(name)) return graph::make_graph(space, graph::generate(space, name, seed_));
  const auto file_name = [](const std::string& file) { return fs::path(file).filename().string(); };
  auto file = std::find_if(files_.begin(), files_.end(), [&](const std::string& f) { return file_name(f) == name; });
  if (file == files_.end())
    file = std::find_if(files_.begin(), files_.end(),
                        [&](const std::string& f) { return file_name(f).find(name) != std::string::npos; });
  if (file == files_.end() && !fs::exists(name)) return std::nullopt;
  try {
    return graph::make_graph(space, io::read_edges(space, file != files_.end() ? *file : name));
  } catch (const io::InputError& error) {
    std::fprintf(stderr, "skipped: %s\n", error.what());
    return std::nullopt;
  }
}

std::optional<Product> GraphShelf::product(const std::string& name, bool counts) const {
  const std::map<std::string, Algebra> suffixes = {
      {"@first", Algebra::First}, {"@min", Algebra::Min}, {"@pair", Algebra::Pair}, {"@or", Algebra::Or}};
  const auto suffix = suffixes.find(name.substr(std::min(name.rfind('@'), name.size())));
  const std::size_t begin = name[0] == '!' ? 1 : 0;
  const std::size_t end = suffix != suffixes.end() ? name.rfind('@') : name.size();
  std::optional<Product> product = operands(name.substr(begin, end - begin));
  if (!product) return product;
  product->name = name;
  product->complement = product->complement || begin != 0;
  product->semiring = suffix != suffixes.end() ? suffix->second : counts ? Algebra::Pair : Algebra::Times;
  return product;
}

std::optional<Product> GraphShelf::operands(const std::string& name) const {
  if (auto solver = solver_product(name, seed_)) return solver;
  int size = 0;
  int degree = 0;
  int mask_degree = 0;
  const auto even = [&](std::uint64_t part, int count) {
    return random_rows(size, 3 * seed_ + part, [&](std::size_t /*i*/) { return std::min(count, 1 << size); });
  };
  if (std::sscanf(name.c_str(), "er(%d,%d,%d)", &size, &degree, &mask_degree) == 3)
    return Product{name, even(0, mask_degree), even(1, degree), even(2, degree)};
  if (std::sscanf(name.c_str(), "heavy(%d,%d)", &size, &degree) == 2) {
    const auto lopsided = [&](std::uint64_t part, int first, int other) {
      return random_rows(size, 3 * seed_ + part, [=](std::size_t i) {
        return i == 0 ? first : i % 9 == 0 ? other : 0;
      });
    };
    return Product{name, lopsided(0, 1 << (size - 2), 16), lopsided(1, 1 << size, 1), even(2, degree)};
  }
  if (std::sscanf(name.c_str(), "words(%d,%d)", &size, &degree) == 2 && size > 0 && degree > 0)
    return word_product(size, degree, seed_);
  if (std::sscanf(name.c_str(), "small(%d)", &size) == 1 && size > 0) return small_product(size, seed_);

  const std::string kind = name.substr(0, name.find(':'));
  const bool is_solver = kind == "smoothed" || kind == "factors";
  const bool has_kind = kind != name && (is_solver || kind == "square" || kind == "frontier" || kind == "neighbours");
  const auto graph = find(has_kind ? name.substr(kind.size() + 1) : name);
  if (!graph) return std::nullopt;
  if (has_kind && is_solver) return solver_product(kind, *graph);
  if (has_kind && kind == "frontier") return frontier_product(*graph, seed_);
  if (has_kind && kind == "neighbours") return neighbour_product(*graph, seed_);
  const RealMatrix matrix =
      with_values(has_kind ? graph->adjacency : graph::lower_triangle(graph::Space(), *graph).matrix);
  Product product{name, matrix, matrix, matrix};
  product.is_b_symmetric = has_kind;
  return product;
}

std::string er_name(int scale, int degree, int mask_degree) {
  return "er(" + std::to_string(scale) + "," + std::to_string(degree) + "," + std::to_string(mask_degree) + ")";
}

}  // namespace mspgemm::perf
