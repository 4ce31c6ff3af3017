#include <mspgemm/execution/passes.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

MSPGEMM_IMPL_COMPILED_PASSES(PatternSemiring, NoValue, NoValue);
MSPGEMM_IMPL_COMPILED_PASSES(PlusPair<std::int64_t>, NoValue, NoValue);
MSPGEMM_IMPL_COMPILED_PASSES(PlusTimes<double>, double, double);

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
