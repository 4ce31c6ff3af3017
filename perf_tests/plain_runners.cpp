#include <atomic>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

#include "runners.hpp"
#include "support/serial.hpp"

namespace mspgemm::perf {

Runner read_rows_of_b(const Product& product) {
  const auto run = [product] {
    constexpr std::size_t ahead = 8;
    const auto a = impl::pattern_of(product.A);
    const auto b = impl::pattern_of(product.B);
    std::atomic<std::uint64_t> total{0};
    impl::make_executor(graph::Space()).for_ranges("read", a.size, 4096, [&](std::size_t begin, std::size_t end) {
      std::uint32_t sum = 0;
      for (std::size_t p = begin; p < end; ++p) {
        impl::prefetch(b.entries + b.row_map[a.entries[std::min(p + ahead, end - 1)]]);
        const impl::Span row = b.row(a.entries[p]);
        for (std::size_t q = row.begin; q < row.end; ++q) sum += b.entries[q];
      }
      total += sum;
    });
    return outcome_of({total});
  };
  return {"read", run, false};
}

Runner plain_into(const Product& product) {
  const auto run = [product, C = target_of(product)] {
    constexpr std::size_t chunk = 256;
    const auto a = impl::pattern_of(product.A);
    const auto b = impl::pattern_of(product.B);
    const auto c = impl::pattern_of(C);
    const impl::Executor executor = impl::make_executor(graph::Space());
    std::atomic<std::size_t> next{0};
    executor.for_each("plain loop", executor.threads(), [=, &next](std::size_t /*thread*/) {
      const double* const a_values = product.A.values.data();
      const double* const b_values = product.B.values.data();
      double* const c_values = C.values.data();
      std::vector<double> array(c.columns);
      double* const sums = array.data();
      for (std::size_t first = next.fetch_add(chunk); first < a.rows; first = next.fetch_add(chunk)) {
        for (std::size_t i = first; i < std::min(first + chunk, a.rows); ++i) {
          for (std::size_t m = c.row_map[i]; m < c.row_map[i + 1]; ++m) sums[c.entries[m]] = 0;
          for (std::size_t p = a.row_map[i]; p < a.row_map[i + 1]; ++p) {
            const double factor = a_values[p];
            const impl::Span row = b.row(a.entries[p]);
            for (std::size_t q = row.begin; q < row.end; ++q) sums[b.entries[q]] += factor * b_values[q];
          }
          for (std::size_t m = c.row_map[i]; m < c.row_map[i + 1]; ++m) c_values[m] = sums[c.entries[m]];
        }
      }
    });
    return digest_of(C);
  };
  return {"loop", run};
}

Runner plain_truss_numbers(const graph::Graph& graph) {
  return {"buckets", [=]() -> Outcome {
            return [numbers = cli::serial_truss_numbers(graph)] { return Answer{0, {numbers.begin(), numbers.end()}}; };
          }};
}

Runner plain_brandes(const graph::Graph& graph, const std::vector<graph::Vertex>& sources) {
  return {"brandes", [=] {
            const impl::Executor executor = impl::make_executor(graph::Space());
            // Each thread makes its own, so that they share no cache line.
            std::vector<std::unique_ptr<cli::SerialBrandes<double>>> threads(executor.threads());
            executor.for_each("brandes", sources.size(), executor.threads(), [&](int thread, std::size_t s) {
              if (!threads[thread]) threads[thread] = std::make_unique<cli::SerialBrandes<double>>(graph);
              threads[thread]->add_source(sources[s]);
            });
            std::vector<double> total(graph.vertices());
            for (const auto& brandes : threads) {
              const std::vector<double> scores = brandes ? brandes->scores() : std::vector<double>();
              std::transform(scores.begin(), scores.end(), total.begin(), total.begin(), std::plus<>());
            }
            return outcome_of({0, total});
          }};
}

}  // namespace mspgemm::perf
