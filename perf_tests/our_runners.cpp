#include <memory>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/masked_spgemm.hpp>

#include "runners.hpp"

namespace mspgemm::perf {
namespace {

Options options_for(const Product& product, const Scheme& scheme) {
  Options options = static_cast<const Options&>(scheme.options);
  options.mask = product.complement ? MaskMode::Complement : MaskMode::Keep;
  return options;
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
            return p.counts ? digest_of(masked_spgemm(p.M, p.A, p.B, PlusPair<std::int64_t>{}, options))
                            : digest_of(masked_spgemm(p.M, p.A, p.B, options));
          }};
}

Runner our_sum(const Product& p, const Scheme& scheme) {
  return {scheme.name, [p, options = options_for(p, scheme)] {
            return outcome_of(
                {static_cast<std::uint64_t>(masked_spgemm_reduce(p.M, p.A, p.B, PlusPair<std::int64_t>{}, options))});
          }};
}

Runner our_numeric(const Product& p, const Scheme& scheme) {
  const auto handle = std::make_shared<Handle>(options_for(p, scheme));
  RealMatrix C;
  masked_spgemm_symbolic(graph::Space(), *handle, p.M, p.A, p.B, C);
  return {scheme.name, [p, handle, C] {
            masked_spgemm_numeric(graph::Space(), *handle, p.M, p.A, p.B, C);
            return digest_of(C);
          }};
}

Runner our_ktruss(const graph::Graph& graph, int k, const Scheme& scheme) {
  return {scheme.name,
          [=] { return digest_of<false>(graph::ktruss(graph::Space(), graph, k, scheme.options).adjacency); }};
}

Runner our_betweenness(const graph::Graph& graph, const std::vector<graph::Vertex>& sources, const Scheme& scheme) {
  return {scheme.name, [=] {
            return outcome_of({0, graph::betweenness(graph::Space(), graph, sources, scheme.options)});
          }};
}

}  // namespace mspgemm::perf
