// A program written against the second release, commit 6371ca0, which names all that it added to the first. It must
// build and pass, unchanged, on every later release. Its argument is the folder of that release's files.

#include <atomic>
#include <cstdio>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/names.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/io/shared_file.hpp>
#include <mspgemm/io/write.hpp>
#include <mspgemm/masked_block_product.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/masked_spgemm_into.hpp>
#include <mspgemm/path.hpp>
#include <numeric>

#ifdef WITH_TPETRA
#include <Tpetra_Core.hpp>
#include <mspgemm/portable.hpp>
#include <mspgemm/tpetra/masked_spgemm.hpp>
#include <mspgemm/tpetra/masked_spgemm_into.hpp>
#include <mspgemm/tpetra/options.hpp>
#endif

#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__)

namespace {

namespace graph = mspgemm::graph;
namespace io = mspgemm::io;
using Matrix = graph::Matrix<double>;
using Ring = mspgemm::PlusTimes<double>;

int failures = 0;

void expect(bool holds, const char* text) {
  if (!holds) std::printf("failed: %s\n", text);
  failures += holds ? 0 : 1;
}

template <class View>
double sum(const View& values) {
  return std::accumulate(values.data(), values.data() + values.extent(0), 0.0);
}

/// The complete graph on four vertices. Its square has 2 at each of its 12 entries.
graph::Graph complete_graph(const graph::Space& space) {
  const std::array row_map = {0, 3, 5, 6, 6};
  const std::array entries = {1, 2, 3, 2, 3, 3};
  return graph::make_graph_of_rows(space, {row_map.data(), row_map.size()},
                                   graph::IndexArray(entries.data(), entries.size()), 4);
}

Matrix ones_on(const graph::Graph& graph) {
  const Matrix::values_type ones("ones", graph.adjacency.nnz());
  Kokkos::deep_copy(ones, 1);
  return {"A", graph.adjacency.numCols(), ones, graph.adjacency.graph};
}

/// A type of the program's own, for which no library can have compiled anything.
struct Doubling {
  using value_type = double;
  static double zero() { return 0; }
  static double add(double x, double y) { return x + y; }
  static double multiply(double a, double b) { return 2 * a * b; }
};

void use_sums(const graph::Space& space, const Matrix& A) {
  const Kokkos::View<double*, Matrix::device_type> rows = mspgemm::masked_spgemm_reduce_rows(A, A, A, Ring{});
  EXPECT(rows.extent(0) == 4 && rows(3) == 6);
  EXPECT(sum(mspgemm::masked_spgemm_reduce_rows(space, A, mspgemm::transposed(A), A, Ring{}, {})) == 24);
  EXPECT(sum(mspgemm::masked_spgemm_reduce_columns(A, A, mspgemm::transposed(A), Ring{}, {mspgemm::Algorithm::Msa})) ==
         24);
  EXPECT(mspgemm::masked_spgemm_reduce_columns(space, A, A, A, Ring{})(0) == 6);
  // Found by its argument's namespace.
  EXPECT(sum(masked_spgemm(A, A, A, mspgemm::Options{}).values) == 24);
}

void use_into(const graph::Space& space, const Matrix& A, const Matrix& C) {
  const mspgemm::Options options;
  mspgemm::Handle handle(options);
  mspgemm::masked_spgemm_into(1, A, A, 0, C);
  mspgemm::masked_spgemm_into(space, 0.5, A, A, 1.0, C, options);
  mspgemm::masked_spgemm_into(handle, 1, A, A, 2, C);
  mspgemm::masked_spgemm_into(space, handle, {-1}, A, A, {1}, C);
  EXPECT(sum(C.values) == 72);
  mspgemm::masked_spgemm_into(A, A, C, Ring{}, mspgemm::Update::Overwrite, {});
  mspgemm::masked_spgemm_into(space, A, A, C, Ring{}, mspgemm::Update::Accumulate);
  mspgemm::masked_spgemm_into(handle, A, A, C, Ring{}, mspgemm::Update::Accumulate);
  mspgemm::masked_spgemm_into(space, handle, A, A, C, Ring{}, mspgemm::Update::Accumulate);
  EXPECT(sum(C.values) == 96);

  Matrix D;
  mspgemm::masked_spgemm_symbolic(space, handle, A, A, A, D);
  mspgemm::masked_spgemm_numeric(space, handle, A, A, A, D, {});
  EXPECT(sum(D.values) == 24);
}

void use_path_and_stop(const Matrix& A) {
  mspgemm::Report report;
  mspgemm::Options options;
  options.report = &report;
  EXPECT(options.path == mspgemm::Path::Auto && report.path == mspgemm::Path::Auto);
  options.path = mspgemm::Path::Portable;
  const mspgemm::Path path = options.path;
  EXPECT(sum(mspgemm::masked_spgemm(A, A, A, options).values) == 24 && report.path == path);
  EXPECT(mspgemm::masked_spgemm_reduce(A, A, A, Doubling{}, options) == 48 && report.path == path);
  EXPECT(std::string(report.simd) == "portable" && static_cast<int>(options.path) == 1);

  const std::atomic<bool> stop{true};
  options.path = {};
  options.stop = &stop;
  try {
    mspgemm::masked_spgemm(A, A, A, options);
    EXPECT(options.stop == nullptr);
  } catch (const mspgemm::Stopped& stopped) {
    EXPECT(*stopped.what() != 0);
  }
}

void use_blocks(const Matrix& A) {
  const mspgemm::DenseBlock<8> X(4);
  X.pattern(0) = 2;
  X.values(0, 1) = 5;
  const mspgemm::BlockValues<8> y("y", 4);
  std::uint32_t reached = 0;
  const auto note = [&](std::size_t i, std::uint32_t bits) { reached += bits << i; };
  mspgemm::masked_block_product(mspgemm::ListedRows{1, [](std::size_t /*n*/) { return std::pair(3, 255U); }}, A,
                                X.pattern, X.values, y, note);
  EXPECT(y(3, 1) == 5 && reached == 16);
  const mspgemm::BlockPattern mask("mask", 4);
  mask(2) = 2;
  const mspgemm::ListedRows first{1, [](std::size_t /*n*/) { return std::pair(0, 2U); }};
  mspgemm::masked_block_product(mask, mspgemm::transposed(A), first, X.values, y, note);
  EXPECT(y(2, 1) == 5 && reached == 24 && first.count == 1);
}

void use_files(const graph::Space& space, const std::string& folder) {
  io::ReadOptions options;
  options.warn = [](const std::string& /*warning*/) { ++failures; };
  const io::GraphFile file = io::read_graph_file(space, folder + "/numbers.tsv", options);
  EXPECT(file.format == io::Format::Edges && std::string(io::name(io::Format::EdgeRows)) == "edge-rows");
  const graph::Graph G = graph::make_graph(space, file.list);
  const graph::Vertex v = G.vertex_labelled("=sum");
  EXPECT(G.edges() == 8 && G.label(v) == "=sum" && G.names[G.ids(v)] == "=sum" && G.names.find("Zoë").has_value());
  EXPECT(file.list.names.size() == 6 && !graph::Names({"a", "b"}).empty() && file.list.lone_ids.size() == 0);
  const graph::Matrix<graph::Vertex> numbers = graph::truss_numbers(space, G);
  EXPECT(sum(numbers.values) == 2 * (6 * 4 + 2 * 2));
  io::OutputFile out("/dev/null");
  io::write_edge_values(out, G, "truss", numbers);

  options.format = io::Format::Edges;
  options.columns = {"Source", "Target"};
  options.skip_rows = 1;
  options.names = true;
  const io::GraphFile table = io::read_graph_file(space, folder + "/in/people.csv", options);
  EXPECT(table.list.edges.size() == 8 && file.has_weights && options.member.empty());
  for (const io::Format format : {io::Format::Auto, io::Format::MatrixMarket, io::Format::Metis, io::Format::Dimacs,
                                  io::Format::AdjacencyList, io::Format::Table})
    EXPECT(io::name(format) == io::format_names.at(static_cast<std::size_t>(format)));

  const std::optional<io::SharedFile> shared = io::SharedFile::open(folder + "/in/graph.txt");
  const std::size_t edges = shared->read(space, 0, 2).edges.size() + shared->read(space, 1, 2).edges.size();
  shared->check_total(edges);
  EXPECT(edges == 5 && shared->bytes() != 0);
}

#ifdef WITH_TPETRA
void use_tpetra() {
  using Distributed = Tpetra::CrsMatrix<double>;
  using Global = Distributed::global_ordinal_type;
  Distributed A(Teuchos::rcp(new Distributed::map_type(2, 0, Tpetra::getDefaultComm())), 2);
  for (Global i = 0; i < 2; ++i) A.insertGlobalValues(i, Teuchos::tuple<Global>(0, 1), Teuchos::tuple(1.0, 1.0));
  A.fillComplete();
  const Teuchos::RCP<Distributed> C = mspgemm::tpetra::masked_spgemm(A, A, A, {});
  mspgemm::tpetra::Options options;
  options.path = mspgemm::Path::Portable;
  mspgemm::tpetra::Handle handle(options);
  mspgemm::tpetra::masked_spgemm_into(1, A, A, 1, *C);
  mspgemm::tpetra::masked_spgemm_into(1.0, A, A, 1.0, *C, options);
  mspgemm::tpetra::masked_spgemm_into(handle, 2, A, A, 1, *C);
  EXPECT(C->getFrobeniusNorm() == 20 && handle.options().traffic == nullptr);
}
#endif

}  // namespace

int main(int argc, char** argv) {
#ifdef WITH_TPETRA
  const Tpetra::ScopeGuard guard(&argc, &argv);
  use_tpetra();
#else
  const Kokkos::ScopeGuard guard(argc, argv);
#endif
  if (argc != 2) return 2;
  const graph::Space space;
  const graph::Graph complete = complete_graph(space);
  const Matrix A = ones_on(complete);
  use_sums(space, A);
  use_into(space, A, ones_on(complete));
  use_path_and_stop(A);
  use_blocks(A);
  use_files(space, argv[1]);
  return failures == 0 ? 0 : 1;
}
