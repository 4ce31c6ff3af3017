#include "inputs.hpp"

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/sparse/select.hpp>
#include <mspgemm/support/random.hpp>
#include <numeric>

namespace mspgemm::perf {
namespace {

namespace fs = std::filesystem;

template <class Csr>
RealMatrix with_random_values(const Csr& csr, graph::Vertex columns) {
  const auto values = impl::allocate_view<RealMatrix::values_type>("values", csr.entries.extent(0));
  for (std::size_t p = 0; p < values.extent(0); ++p) values(p) = static_cast<double>(1 + impl::mix(p) % 8);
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
  const graph::Vertex* const ks = A.graph.entries.data();
  return std::accumulate(ks, ks + A.nnz(), std::uint64_t{0}, [&](std::uint64_t sum, graph::Vertex k) {
    return sum + B.graph.row_map(k + 1) - B.graph.row_map(k);
  });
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
  const bool complement = name[0] == '!';
  const std::string spec = name.substr(complement ? 1 : 0);
  if (const auto solver = solver_product(spec, seed_))
    return Product{name, solver->M, solver->A, solver->B, counts, complement};
  int scale = 0;
  int degree = 0;
  int mask_degree = 0;
  const auto even = [&](std::uint64_t part, int count) {
    return random_rows(scale, 3 * seed_ + part, [&](std::size_t /*i*/) { return std::min(count, 1 << scale); });
  };
  if (std::sscanf(spec.c_str(), "er(%d,%d,%d)", &scale, &degree, &mask_degree) == 3) {
    return Product{name, even(0, mask_degree), even(1, degree), even(2, degree), counts, complement};
  }
  if (std::sscanf(spec.c_str(), "heavy(%d,%d)", &scale, &degree) == 2) {
    const auto lopsided = [&](std::uint64_t part, int first, int other) {
      return random_rows(scale, 3 * seed_ + part, [=](std::size_t i) {
        return i == 0 ? first : i % 9 == 0 ? other : 0;
      });
    };
    return Product{name,      lopsided(0, 1 << (scale - 2), 16), lopsided(1, 1 << scale, 1), even(2, degree), counts,
                   complement};
  }
  const std::string square = "square:";
  const bool is_square = spec.rfind(square, 0) == 0;
  const auto graph = find(spec.substr(is_square ? square.size() : 0));
  if (!graph) return std::nullopt;
  const auto pattern = is_square ? graph->adjacency : graph::lower_triangle(graph::Space(), *graph).matrix;
  const RealMatrix matrix = with_random_values(pattern.graph, pattern.numCols());
  return Product{name, matrix, matrix, matrix, counts, complement};
}

std::string er_name(int scale, int degree, int mask_degree) {
  return "er(" + std::to_string(scale) + "," + std::to_string(degree) + "," + std::to_string(mask_degree) + ")";
}

}  // namespace mspgemm::perf
