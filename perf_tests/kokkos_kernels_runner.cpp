#include <KokkosKernels_Handle.hpp>
#include <KokkosSparse_spgemm.hpp>
#include <mspgemm/memory/topology.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

#include "runners.hpp"

namespace mspgemm::perf {
namespace {

RealMatrix multiply_unmasked(const RealMatrix& A, const RealMatrix& B) {
  KokkosKernels::Experimental::KokkosKernelsHandle<std::size_t, graph::Vertex, double, graph::Space, Kokkos::HostSpace,
                                                   Kokkos::HostSpace>
      handle;
  handle.create_spgemm_handle();
  RealMatrix full;
  KokkosSparse::spgemm_symbolic(handle, A, false, B, false, full);
  KokkosSparse::spgemm_numeric(handle, A, false, B, false, full);
  handle.destroy_spgemm_handle();
  return full;
}

/// The entries of `full` at the mask's places, as a matrix with the mask's pattern and zeros where there are none.
RealMatrix apply_mask(const RealMatrix& M, const RealMatrix& full) {
  const auto mask = impl::pattern_of(M);
  const RealMatrix::values_type values("masked", mask.size);
  const impl::Executor executor = impl::make_executor(graph::Space());
  std::vector<std::vector<std::uint32_t>> places(executor.threads());
  executor.for_each(
      "mask", impl::divide_up(mask.rows, impl::row_grain), executor.threads(), [&](int thread, std::size_t block) {
        std::vector<std::uint32_t>& place = places[thread];
        place.resize(mask.columns);
        for (std::size_t i = block * impl::row_grain; i < std::min(mask.rows, (block + 1) * impl::row_grain); ++i) {
          const impl::Span row = mask.row(i);
          for (std::size_t m = row.begin; m < row.end; ++m) place[mask.entries[m]] = m - row.begin + 1;
          for (auto p = full.graph.row_map(i); p < full.graph.row_map(i + 1); ++p) {
            if (const std::uint32_t at = place[full.graph.entries(p)]) values(row.begin + at - 1) = full.values(p);
          }
          for (std::size_t m = row.begin; m < row.end; ++m) place[mask.entries[m]] = 0;
        }
      });
  return {"masked", M.numCols(), values, M.graph};
}

}  // namespace

Runners kokkos_kernels_product(const Product& product) {
  const std::uint64_t bound =
      std::min<std::uint64_t>(product.products(), std::uint64_t{1} * product.M.numRows() * product.M.numCols());
  if (!product.is_ordinary() || product.complement || bound * 12 > impl::Topology::current().memory_bytes() / 3)
    return {};
  const auto run = [product]() -> Outcome {
    return [C = apply_mask(product.M, multiply_unmasked(product.A, product.B))] {
      Answer answer;
      for (graph::Vertex i = 0; i < C.numRows(); ++i) {
        for (auto p = C.graph.row_map(i); p < C.graph.row_map(i + 1); ++p) {
          if (C.values(p) != 0) answer.digest += digest_entry(i, C.graph.entries(p), C.values(p));
        }
      }
      return answer;
    };
  };
  return {{"kokkos kernels", run}};
}

}  // namespace mspgemm::perf
