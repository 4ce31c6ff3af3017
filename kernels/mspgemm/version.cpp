#include <mspgemm/version.hpp>
#include <string>

namespace mspgemm {

const char* version() {
  static const std::string text = std::to_string(MSPGEMM_VERSION_MAJOR) + '.' + std::to_string(MSPGEMM_VERSION_MINOR) +
                                  '.' + std::to_string(MSPGEMM_VERSION_PATCH);
  return text.c_str();
}

}  // namespace mspgemm
