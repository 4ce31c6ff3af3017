#include "patterns.hpp"

namespace mspgemm::impl {
MSPGEMM_PYTHON_PATTERNS();
}
