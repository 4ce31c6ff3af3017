#pragma once

// Telling whether a handle's operands have the patterns that they had before.

#include <mspgemm/general/loops_of_path.hpp>

namespace mspgemm::impl {

/// The shape, the entries, the block size, and whether it is transposed; with a hash of the pattern under
/// `Inputs::Check`.
using Signature = std::array<std::uint64_t, 5>;

inline constexpr const char* not_as_prepared =
    "its pattern is not the one that this handle was prepared for; use a new handle";

/// Throws for the first operand that has changed. `names` has a letter for each.
inline void check_unchanged(const std::vector<Signature>& before, const std::vector<Signature>& now, const char* names,
                            const char* cause) {
  const std::size_t changed = std::mismatch(now.begin(), now.end(), before.begin()).first - now.begin();
  if (changed != now.size()) reject_operand(std::string(1, names[changed]).c_str(), cause);
}

namespace MSPGEMM_IMPL_CALLS {

/// Operands that have the same arrays are hashed once.
struct Signer {
  std::vector<Signature> signatures;
  std::vector<std::tuple<const void*, const void*, Signature>> identities;

  template <class Space, class Matrix>
  [[gnu::noinline]] void add(const Space& space, const Options& options, const Matrix& matrix, Shape block,
                             bool is_turned) {
    Signature own{static_cast<std::uint64_t>(matrix.numRows()), static_cast<std::uint64_t>(matrix.numCols()),
                  matrix.graph.entries.extent(0), static_cast<std::uint64_t>(block.rows) << 32U | block.columns,
                  is_turned};
    identities.emplace_back(matrix.graph.row_map.data(), matrix.graph.entries.data(), own);
    const std::size_t same = std::find(identities.begin(), identities.end(), identities.back()) - identities.begin();
    using Input = InputMatrix<IndicesFor<Matrix>>;
    const auto hash = [&](const auto& loops) { return fingerprint(loops, Input(loops, "", matrix).structure); };
    if (same == signatures.size() && options.inputs == Inputs::Check)
      own.back() += 2 * calls::with_loops(space, options, hash);
    signatures.push_back(same < signatures.size() ? signatures[same] : own);
  }
};

template <class Space, class... Operands>
std::vector<Signature> signatures_of(const Space& space, const Options& options, const Operands&... operands) {
  Signer signer;
  (signer.add(space, options, outline_of(stored(operands)), block_of(operands), turns(operands)), ...);
  return std::move(signer.signatures);
}

}  // namespace MSPGEMM_IMPL_CALLS
}  // namespace mspgemm::impl
