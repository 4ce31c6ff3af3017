#include <algorithm>
#include <array>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/unpack.hpp>

namespace mspgemm::impl {

std::optional<Packing> packing_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  const auto has = [bytes](std::size_t at, std::string_view magic) {
    return bytes.size() >= at && starts_with(bytes.substr(at), magic);
  };
  if (has(0, "\x1f\x8b")) return Packing::Gzip;
  if (has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17\x72\x45\x38\x50\x90"))) return Packing::Bzip2;
  if (has(0, "\xfd\x37zXZ")) return Packing::Xz;
  // The second is a frame to be skipped, with which the parallel compressor begins.
  if (has(0, "\x28\xb5\x2f\xfd") || has(1, "\x2a\x4d\x18")) return Packing::Zstd;
  if (has(0, "PK\x03\x04") || has(0, "PK\x05\x06")) return Packing::Zip;
  if (has(256, "\0ustar"sv)) return Packing::Tar;
  return std::nullopt;
}

char* Expansion::extend() {
  bytes_.resize(size_ + block);
  return &bytes_[size_];
}

std::string Expansion::take_bytes() {
  bytes_.resize(size_);
  return std::move(bytes_);
}

void Expansion::keep(std::size_t size, std::size_t consumed) {
  constexpr std::size_t free_bytes = std::size_t{64} << 20U;
  constexpr std::size_t most_ratio = 100;
  size_ += size;
  const std::size_t given = text.options().max_expanded_bytes;
  const std::size_t limit =
      given != 0 ? given : std::min(free_bytes + most_ratio * std::min(consumed, file_bytes_), most_bytes_);
  if (size_ > limit)
    fail("expands to more than " + std::to_string(limit) + " bytes; --max-expanded-bytes raises this limit");
}

const char* Expansion::packing_name() const {
  constexpr std::array names = {"gzip", "bzip2", "xz", "zstd", "zip", "tar"};
  return names.at(static_cast<std::size_t>(packing));
}

void Expansion::fail(const std::string& what) const {
  text.fail(nullptr, std::string("the ") + packing_name() + " data " + what);
}

}  // namespace mspgemm::impl
