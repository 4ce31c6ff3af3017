#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/unpack.hpp>

#ifdef MSPGEMM_IMPL_HAS_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>

#include <cerrno>
#include <clocale>

namespace mspgemm::impl {
namespace {

/// libarchive gives names in the thread's locale, and none at all if that cannot spell them.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(own_)) {}
  ~Utf8Locale() {
    uselocale(before_);
    if (own_ != nullptr) freelocale(own_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t own_;
  locale_t before_;
};

/// Whether a zstd frame's header asks for a window of over 128 MiB.
bool has_long_window(std::string_view frame) {
  constexpr unsigned most_bits = 27;
  if (frame.size() < 14 || frame[0] != '\x28') return false;
  const auto byte = [&](std::size_t at) -> std::uint64_t { return static_cast<unsigned char>(frame[at]); };
  const bool is_single_segment = (byte(4) & 0x20U) != 0;
  if (!is_single_segment) return byte(5) > (most_bits - 10) << 3U;
  // The window is then the content, whose size follows the id of any dictionary.
  const std::size_t at = 5 + (1U << (byte(4) & 3U)) / 2;
  std::uint64_t size = 0;
  for (std::size_t b = std::min(std::size_t{1} << (byte(4) >> 6U), frame.size() - at); b-- != 0;)
    size = size << 8U | byte(at + b);
  return size > std::uint64_t{1} << most_bits;
}

/// One pass over one layer. Compressed data is an archive of one file.
class ArchiveReader {
 public:
  explicit ArchiveReader(Expansion& expansion)
      : expansion_(expansion), archive_(archive_read_new(), archive_read_free) {
    if (!archive_) throw std::bad_alloc();
    // Anything but OK includes the offer to run another program.
    if (enable(expansion.packing) != ARCHIVE_OK) expansion.fail("cannot be read by this libarchive; unpack it first");
    if (archive_read_open_memory(archive_.get(), expansion.text.begin(), expansion.text.size()) != ARCHIVE_OK) fail();
  }

  /// Goes to the next regular file, and gives its path.
  std::optional<std::string> next_file() {
    constexpr int most_members = 10000;
    while (true) {
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(archive_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail();
      if (archive_file_count(archive_.get()) > most_members)
        expansion_.fail("has more than " + std::to_string(most_members) + " members; unpack the graph's file first");
      if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr) continue;
      is_encrypted_ = archive_entry_is_encrypted(entry) != 0;
      const char* const path = archive_entry_pathname(entry);
      return path != nullptr ? path : "?";
    }
  }

  void read_file() {
    if (is_encrypted_) expansion_.fail("is encrypted; unpack it first");
    for (la_ssize_t size = 1; size != 0;) {
      size = archive_read_data(archive_.get(), expansion_.extend(), Expansion::block);
      if (size < 0) fail();
      expansion_.keep(size, archive_filter_bytes(archive_.get(), -1));
    }
  }

  /// libarchive ends in silence where a later stream does not begin as one should. Zeros are only padding.
  void check_nothing_is_left() const {
    const std::string_view packed = expansion_.text.view();
    if (packed.find_first_not_of('\0', archive_filter_bytes(archive_.get(), -1)) != std::string_view::npos)
      expansion_.fail("is damaged or cut short: what follows the last whole stream is none");
  }

 private:
  int enable(Packing packing) const {
    if (packing == Packing::Zip) return archive_read_support_format_zip_seekable(archive_.get());
    if (packing == Packing::Tar) return archive_read_support_format_tar(archive_.get());
    archive_read_support_format_raw(archive_.get());
    // An appended filter runs once. One that is merely supported would undo further layers, outside our limits.
    return archive_read_append_filter(archive_.get(), packing == Packing::Bzip2 ? ARCHIVE_FILTER_BZIP2
                                                      : packing == Packing::Xz  ? ARCHIVE_FILTER_XZ
                                                                                : ARCHIVE_FILTER_ZSTD);
  }

  [[noreturn]] void fail() const {
    const char* const cause = archive_error_string(archive_.get());
    if (archive_errno(archive_.get()) == ENOMEM) expansion_.fail("needs more memory than this process may use");
    // libarchive gives zstd's own message only for a later frame.
    if ((cause != nullptr && std::string_view(cause).find("too much memory") != std::string_view::npos) ||
        (expansion_.packing == Packing::Zstd && has_long_window(expansion_.text.view())))
      expansion_.fail("has a window of over 128 MiB, which libarchive does not read; unpack it with zstd -d --long=31");
    expansion_.fail("is damaged or cut short" + (cause != nullptr ? ": " + printable(cause) : ""));
  }

  Expansion& expansion_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  bool is_encrypted_ = false;
};

}  // namespace

void expand_with_libarchive(Expansion& expansion) {
  const Utf8Locale locale;
  std::size_t chosen = 0;
  const bool has_members = expansion.packing == Packing::Zip || expansion.packing == Packing::Tar;
  if (has_members) {
    std::vector<std::string> paths;
    for (ArchiveReader lister(expansion); auto path = lister.next_file();) paths.push_back(std::move(*path));
    chosen = choose_member(expansion, paths);
  }
  ArchiveReader reader(expansion);
  for (std::size_t file = 0; file < chosen; ++file) reader.next_file();
  if (reader.next_file()) reader.read_file();
  if (!has_members) reader.check_nothing_is_left();
}

}  // namespace mspgemm::impl

#else

void mspgemm::impl::expand_with_libarchive(Expansion& expansion) {
  expansion.fail("needs libarchive, which mspgemm was built without; unpack it first");
}

#endif
