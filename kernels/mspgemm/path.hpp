#pragma once

namespace mspgemm {

/// `Auto` takes the tuned path on a host space, and the general one on a space that cannot reach host memory.
/// `Portable` takes the general one on any space.
enum class Path { Auto, Portable };

}  // namespace mspgemm
