#pragma once

// The version is set here. CMake and the Python package read these three lines.
#define MSPGEMM_VERSION_MAJOR 1
#define MSPGEMM_VERSION_MINOR 1
#define MSPGEMM_VERSION_PATCH 0

/// The version of these headers as one number for `#if`, in Kokkos's form: 1.2.3 is 10203.
#define MSPGEMM_VERSION (MSPGEMM_VERSION_MAJOR * 10000 + MSPGEMM_VERSION_MINOR * 100 + MSPGEMM_VERSION_PATCH)

namespace mspgemm {

/// The version of the library that was linked, such as "1.2.3".
const char* version();

}  // namespace mspgemm
