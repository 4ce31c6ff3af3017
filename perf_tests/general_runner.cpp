#include <mspgemm/general/calls.hpp>

#include "runners.hpp"

namespace mspgemm::perf {

// It calls what `Path::Portable` leads to. Setting that option would compile the general path for every other runner.
Runner our_general_product(const Product& p) {
  Options options;
  options.inputs = Inputs::Trusted;
  options.mask = p.complement ? MaskMode::Complement : MaskMode::Keep;
  return {"general", [p, options] {
            return over_own_semiring(p, [&](const auto& B, const auto& semiring) {
              using C = impl::MatrixLike<RealMatrix, decltype(semiring.zero())>;
              return impl::isa::general::multiply<C, true>(graph::Space(), p.M, p.A, B, semiring, options);
            });
          }};
}

}  // namespace mspgemm::perf
