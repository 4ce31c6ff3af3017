#include <mspgemm/execution/passes.hpp>

namespace mspgemm::impl {

MSPGEMM_IMPL_COMPILED_PASSES(PatternSemiring, NoValue);
MSPGEMM_IMPL_COMPILED_PASSES(PlusPair<std::int64_t>, NoValue);
MSPGEMM_IMPL_COMPILED_PASSES(PlusTimes<double>, double);

}  // namespace mspgemm::impl
