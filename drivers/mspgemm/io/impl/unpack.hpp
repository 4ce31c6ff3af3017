#pragma once

// Compression and archives, undone in memory.

#include <cstddef>
#include <mspgemm/io/impl/text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mspgemm::impl {

enum class Packing { Gzip, Bzip2, Xz, Zstd, Zip, Tar };

std::optional<Packing> packing_of(std::string_view bytes);

/// What one layer of a file expands to, within the limit.
class Expansion {
 public:
  static constexpr std::size_t block = std::size_t{1} << 18U;

  /// `file_bytes` is the size of the outermost layer.
  Expansion(const Text& packed, Packing kind, std::size_t file_bytes)
      : text(packed), packing(kind), file_bytes_(file_bytes) {}

  /// Room for a block. `keep` then takes its first `size` bytes, which end `consumed` bytes into the packed data.
  char* extend();
  void keep(std::size_t size, std::size_t consumed);
  std::string take_bytes();

  const char* packing_name() const;
  /// Throws InputError for "the gzip data", or its like, and then `what`.
  [[noreturn]] void fail(const std::string& what) const;

  const Text& text;
  const Packing packing;
  /// Of an archive: the file that the bytes are, and whether the options named it.
  std::string member;
  bool is_named_member = false;

 private:
  std::size_t file_bytes_;
  std::size_t most_bytes_ = most_held_bytes();
  /// The first `size_` are kept. The room after them stays, since clearing it for each of many small members is slow.
  std::string bytes_;
  std::size_t size_ = 0;
};

/// The Python package has its own.
void expand(Expansion& expansion);
/// All but gzip.
void expand_with_libarchive(Expansion& expansion);

/// Sets the expansion's `member` to the graph among an archive's files, and returns its place.
std::size_t choose_member(Expansion& expansion, const std::vector<std::string>& paths);

}  // namespace mspgemm::impl
