#include <mspgemm/destinations/new_matrix.hpp>

#include "runners.hpp"

namespace mspgemm::perf {

// It calls what `Path::Portable` leads to. The benchmarks leave the general path out of their other calls.
Runner our_general_product(const Product& p) {
  Options options;
  options.inputs = Inputs::Trusted;
  options.mask = p.complement ? MaskMode::Complement : MaskMode::Keep;
  return {"general", [p, options] {
            return over_own_semiring(p, [&](const auto& B, const auto& semiring) {
              const impl::isa::NewMatrix<RealMatrix, std::decay_t<decltype(semiring)>> matrix;
              return impl::isa::general::compute(graph::Space(), options, p.M, p.A, B, semiring, matrix);
            });
          }};
}

}  // namespace mspgemm::perf
