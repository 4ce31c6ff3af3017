#pragma once

namespace mspgemm {

/// Stands for a mask that allows every place, whatever `Options::mask` says.
struct NoMask {};
inline constexpr NoMask no_mask{};

}  // namespace mspgemm
