#include <chrono>
#include <cmath>
#include <memory>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <numeric>

#include "runners.hpp"
#include "support/serial.hpp"

namespace mspgemm::perf {
namespace {

Options options_for(const Product& product, const Scheme& scheme) {
  Options options = static_cast<const Options&>(scheme.options);
  options.mask = product.complement ? MaskMode::Complement : MaskMode::Keep;
  return options;
}

/// For a handle that is to prepare all that it can in its first call.
Options for_many_calls(const Product& product, const Scheme& scheme) {
  Options options = options_for(product, scheme);
  options.expected_calls = many_calls;
  return options;
}

template <class View>
Outcome digest_of_sums(const View& sums) {
  return [sums] {
    Answer answer;
    for (std::size_t i = 0; i < sums.extent(0); ++i) answer.digest += digest_entry(i, 0, static_cast<double>(sums(i)));
    return answer;
  };
}

template <class Matrix>
Outcome sum_rows(const Matrix& C) {
  using Value = typename Matrix::value_type;
  const auto sums = impl::allocate_view<graph::Vector<Value>>("sums", C.numRows());
  impl::make_executor(graph::Space())
      .for_ranges("sums", sums.extent(0), 4096, [&](std::size_t first, std::size_t last) {
        const Value* const values = C.values.data();
        for (std::size_t i = first; i < last; ++i)
          sums(i) = std::accumulate(values + C.graph.row_map(i), values + C.graph.row_map(i + 1), Value(0));
      });
  return [C, digest = digest_of_sums(sums)] { return digest(); };
}

}  // namespace

Scheme automatic() {
  Scheme scheme{"auto", {}};
  scheme.options.inputs = Inputs::Trusted;
  return scheme;
}

std::vector<Scheme> paper_schemes(const std::vector<Phases>& phases) {
  std::vector<Scheme> schemes;
  for (std::size_t named = 1; named < impl::algorithm_names.size(); ++named) {
    const auto algorithm = static_cast<Algorithm>(named);
    for (const Phases count : phases) {
      Scheme& scheme = schemes.emplace_back(automatic());
      scheme.name = std::string("paper ") + name(algorithm) + (count == Phases::One ? "-1p" : "-2p");
      scheme.options.algorithm = algorithm;
      scheme.options.phases = count;
    }
  }
  return schemes;
}

Runner our_product(const Product& p, const Scheme& scheme) {
  return {scheme.name, [p, options = options_for(p, scheme)] {
            return over_own_semiring(
                p, [&](const auto& B, const auto& semiring) { return masked_spgemm(p.M, p.A, B, semiring, options); });
          }};
}

Runner our_sum(const Product& p, const Scheme& scheme) {
  return {scheme.name, [p, options = options_for(p, scheme)] {
            return outcome_of(
                {static_cast<std::uint64_t>(masked_spgemm_reduce(p.M, p.A, p.B, PlusPair<std::int64_t>{}, options))});
          }};
}

Runner our_numeric(const Product& p, const Scheme& scheme) {
  const auto handle = std::make_shared<Handle>(for_many_calls(p, scheme));
  RealMatrix C;
  masked_spgemm_symbolic(graph::Space(), *handle, p.M, p.A, p.B, C);
  return {scheme.name, [p, handle, C] {
            masked_spgemm_numeric(graph::Space(), *handle, p.M, p.A, p.B, C);
            return digest_of(C);
          }};
}

Runner our_into(const Product& p, const Scheme& scheme) {
  return {scheme.name, [p, C = target_of(p), options = options_for(p, scheme)] {
            masked_spgemm_into(1, p.A, p.B, 0, C, options);
            return digest_of(C);
          }};
}

Runner our_first_into(const Product& p, const Scheme& scheme) {
  return {scheme.name, [p, C = target_of(p), options = for_many_calls(p, scheme)]() -> Outcome {
            const auto handle = std::make_shared<Handle>(options);
            masked_spgemm_into(*handle, 1, p.A, p.B, 0, C);
            return [handle, digest = digest_of(C)] { return digest(); };
          }};
}

Runner our_repeated_into(const Product& p, const Scheme& scheme) {
  const auto handle = std::make_shared<Handle>(for_many_calls(p, scheme));
  masked_spgemm_into(*handle, 1, p.A, p.B, 0, target_of(p));
  return {scheme.name, [p, C = target_of(p), handle] {
            masked_spgemm_into(*handle, 1, p.A, p.B, 0, C);
            return digest_of(C);
          }};
}

double worst_series(const Product& p, bool is_number_given) {
  constexpr std::size_t most_calls = 32;
  constexpr int repeats = 3;
  const RealMatrix C = target_of(p);
  Options options = options_for(p, automatic());
  const auto seconds_of = [](const auto& call) {
    const auto start = std::chrono::steady_clock::now();
    call();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  double worst = 0;
  for (std::size_t calls = is_number_given ? 2 : most_calls; calls <= most_calls; calls *= 2) {
    options.expected_calls = is_number_given ? calls : 0;
    std::vector<double> with(calls, INFINITY);
    std::vector<double> without = with;
    for (int turn = 0; turn < repeats; ++turn) {
      Handle handle(options);
      for (std::size_t c = 0; c < calls; ++c) {
        with[c] = std::min(with[c], seconds_of([&] { masked_spgemm_into(handle, 1, p.A, p.B, 0, C); }));
        without[c] = std::min(without[c], seconds_of([&] { masked_spgemm_into(1, p.A, p.B, 0, C, options); }));
      }
    }
    std::partial_sum(with.begin(), with.end(), with.begin());
    std::partial_sum(without.begin(), without.end(), without.begin());
    for (std::size_t c = is_number_given ? calls - 1 : 0; c < calls; ++c) worst = std::max(worst, with[c] / without[c]);
  }
  return worst;
}

Runner our_row_sums(const Product& p, const Scheme& scheme) {
  return {scheme.name, [p, options = options_for(p, scheme)] {
            return p.semiring == Algebra::Pair
                       ? digest_of_sums(masked_spgemm_reduce_rows(p.M, p.A, p.B, PlusPair<std::int64_t>{}, options))
                       : digest_of_sums(masked_spgemm_reduce_rows(p.M, p.A, p.B, PlusTimes<double>{}, options));
          }};
}

Runner our_product_then_row_sums(const Product& p, const Scheme& scheme) {
  return {scheme.name, [p, options = options_for(p, scheme)] {
            return p.semiring == Algebra::Pair
                       ? sum_rows(masked_spgemm(p.M, p.A, p.B, PlusPair<std::int64_t>{}, options))
                       : sum_rows(masked_spgemm(p.M, p.A, p.B, options));
          }};
}

Runner our_ktruss(const graph::Graph& graph, int k, const Scheme& scheme) {
  return {scheme.name,
          [=] { return digest_of<false>(graph::ktruss(graph::Space(), graph, k, scheme.options).adjacency); }};
}

Runner our_truss_numbers(const graph::Graph& graph, const Scheme& scheme) {
  return {scheme.name, [=]() -> Outcome {
            return [numbers = graph::truss_numbers(graph::Space(), graph, scheme.options)] {
              const std::vector<int> listed = cli::list_edge_values(numbers);
              return Answer{0, {listed.begin(), listed.end()}};
            };
          }};
}

Runner our_max_truss(const graph::Graph& graph, const Scheme& scheme) {
  return {scheme.name,
          [=] { return digest_of<false>(graph::max_truss(graph::Space(), graph, scheme.options).truss.adjacency); },
          false};
}

Runner our_betweenness(const graph::Graph& graph, const std::vector<graph::Vertex>& sources, const Scheme& scheme) {
  return {scheme.name, [=] {
            return outcome_of({0, graph::betweenness(graph::Space(), graph, sources, scheme.options)});
          }};
}

}  // namespace mspgemm::perf
