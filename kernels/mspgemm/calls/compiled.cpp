#include <mspgemm/calls/compiled.hpp>

namespace mspgemm::impl {

MSPGEMM_IMPL_COMPILED();

}  // namespace mspgemm::impl
