#include <mspgemm/calls/dropped.hpp>

namespace mspgemm::impl {

MSPGEMM_IMPL_COMPILED();
MSPGEMM_IMPL_FUNCTION(, calls::count_outside<Host, Index32Offset64>);

}  // namespace mspgemm::impl
