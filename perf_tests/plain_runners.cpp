#include <atomic>
#include <mspgemm/simd/hints.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

#include "runners.hpp"
#include "support/serial.hpp"

namespace mspgemm::perf {

Runner read_only_floor(const Product& product) {
  const auto run = [product] {
    constexpr std::size_t ahead = 8;
    const auto a = impl::pattern_of(product.A);
    const auto b = impl::pattern_of(product.B);
    std::atomic<std::uint64_t> total{0};
    impl::make_executor(graph::Space()).for_ranges("floor", a.size, 4096, [&](std::size_t begin, std::size_t end) {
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
  return {"floor", run, false};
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
