#include <zlib.h>

#include <algorithm>
#include <mspgemm/io/impl/unpack.hpp>

namespace mspgemm::impl {
namespace {

// With zlib itself, since libarchive does not compare a gzip stream with its checksum.
void gunzip(Expansion& expansion) {
  constexpr int gzip_window = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  std::string_view rest = expansion.text.view();
  while (!rest.empty()) {
    int status = Z_OK;
    while (status == Z_OK) {
      stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(rest.data()));
      const std::size_t offered = stream.avail_in = static_cast<uInt>(std::min(rest.size(), Expansion::block));
      stream.next_out = reinterpret_cast<Bytef*>(expansion.extend());
      stream.avail_out = Expansion::block;
      status = inflate(&stream, Z_NO_FLUSH);
      rest.remove_prefix(offered - stream.avail_in);
      expansion.keep(Expansion::block - stream.avail_out, expansion.text.size() - rest.size());
    }
    if (status == Z_BUF_ERROR) expansion.fail("ends early: the file is cut short");
    if (status != Z_STREAM_END)
      expansion.fail(std::string("is damaged: ") + (stream.msg != nullptr ? stream.msg : zError(status)));
    // Another member may follow, or padding.
    rest.remove_prefix(std::min(rest.find_first_not_of('\0'), rest.size()));
    inflateReset(&stream);
  }
}

}  // namespace

void expand(Expansion& expansion) {
  expansion.packing == Packing::Gzip ? gunzip(expansion) : expand_with_libarchive(expansion);
}

}  // namespace mspgemm::impl
