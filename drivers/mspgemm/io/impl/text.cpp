#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <mspgemm/io/impl/text.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/topology.hpp>
#include <utility>

namespace mspgemm::impl {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t text_block = std::size_t{1} << 18U;
constexpr std::size_t default_line_bytes = std::size_t{1} << 20U;
constexpr std::string_view gzip_magic = "\x1f\x8b";

bool starts_with(std::string_view text, std::string_view start) { return text.substr(0, start.size()) == start; }

/// Text that must be held in memory may take this much of it.
std::size_t most_held_bytes() { return Topology::current().memory_bytes() / 3; }

const char* foreign_format(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, const char*>, 7> formats = {
      {{"PK\x03\x04"sv, "a zip archive or a spreadsheet"},
       {"\xd0\xcf\x11\xe0"sv, "an Excel workbook"},
       {"BZh91AY"sv, "compressed with bzip2"},
       {"\xfd\x37zXZ"sv, "compressed with xz"},
       {"\x28\xb5\x2f\xfd"sv, "compressed with zstd"},
       {"7z\xbc\xaf"sv, "a 7z archive"},
       {gzip_magic, "compressed twice"}}};
  for (const auto& [magic, format] : formats) {
    if (starts_with(bytes, magic)) return format;
  }
  constexpr std::size_t tar_magic_at = 257;
  if (bytes.size() > tar_magic_at && starts_with(bytes.substr(tar_magic_at), "ustar") && bytes[tar_magic_at - 1] == 0) {
    return "a tar archive";
  }
  return bytes.substr(0, text_block).find('\0') != std::string_view::npos ? "binary data, with NUL bytes" : nullptr;
}

}  // namespace

std::size_t count_line_ends(std::string_view text, std::size_t size) {
  std::size_t ends = 0;
  for (std::size_t c = 0; c < size; ++c)
    ends += text[c] == '\n' || (text[c] == '\r' && text.substr(c + 1, 1) != "\n") ? 1 : 0;
  return ends;
}

Text Text::load(const Executor& executor, const std::string& path, const io::ReadOptions& options) {
  const bool is_stdin = path == "-";
  Text raw(is_stdin ? "standard input" : path, {}, options);
  if (RegularFile::is_one(path)) {
    const RegularFile file(path);
    raw.read_file(executor, file, 0, file.size());
  } else {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(is_stdin ? nullptr : std::fopen(path.c_str(), "rbe"),
                                                                 std::fclose);
    if (!is_stdin && !opened) raw.fail(nullptr, std::strerror(errno));
    raw.read_stream(is_stdin ? stdin : opened.get());
  }
  raw.decode();
  return raw;
}

Text Text::load_part(const Executor& executor, const RegularFile& file, std::size_t begin, std::size_t end,
                     const io::ReadOptions& options, std::function<std::size_t()> lines_before) {
  Text part(file.path(), {}, options);
  part.read_file(executor, file, begin, end);
  if (end == file.size()) part.drop_end_mark();
  part.lines_before_ = std::move(lines_before);
  return part;
}

bool Text::is_plain(std::string_view start) {
  const bool has_wide_mark = starts_with(start, "\xff\xfe") || starts_with(start, "\xfe\xff");
  return !has_wide_mark && foreign_format(start) == nullptr;
}

void Text::read_file(const Executor& executor, const RegularFile& file, std::size_t begin, std::size_t end) {
  const std::size_t size = end - begin;
  if (const std::size_t memory = Topology::current().memory_bytes(); size > memory) {
    fail(nullptr, (size == file.size() ? "the file has " : "this share of the file has ") + std::to_string(size) +
                      " bytes, but this process may use " + std::to_string(memory) + " bytes of memory");
  }
  const auto bytes = std::make_shared<Array<char>>("mspgemm::io::text", size);
  executor.for_ranges("mspgemm::io::read", size, huge_page_bytes, [&](std::size_t first, std::size_t last) {
    file.read(begin + first, begin + last, bytes->data() + first);
  });
  file.check_unchanged();
  view_ = {bytes->data(), size};
  owner_ = bytes;
}

void Text::read_stream(std::FILE* file) {
  std::string bytes;
  for (std::size_t line = 0; std::feof(file) == 0;) {
    const std::size_t before = bytes.size();
    if (before > most_held_bytes()) fail(nullptr, "the stream is too long to hold in memory; save it to a file");
    bytes.resize(before + text_block);
    bytes.resize(before + std::fread(&bytes[before], 1, text_block, file));
    if (std::ferror(file) != 0) fail(nullptr, std::strerror(errno));
    // An endless line, as from /dev/zero, is left for the reader to refuse.
    line = bytes.find_first_of("\r\n", before) == std::string::npos ? line + text_block : 0;
    if (line > 4 * max_line_bytes() + text_block && !starts_with(bytes, gzip_magic)) break;
  }
  own(std::move(bytes));
}

Text::Text(std::string name, std::string_view bytes, io::ReadOptions options)
    : name_(std::move(name)),
      options_(std::move(options)),
      max_line_bytes_(options_.max_line_bytes != 0 ? std::min(options_.max_line_bytes, most_held_bytes())
                                                   : default_line_bytes),
      view_(bytes) {
  decode();
}

void Text::own(std::string bytes) {
  const auto owned = std::make_shared<std::string>(std::move(bytes));
  view_ = *owned;
  owner_ = owned;
}

void Text::decode() {
  if (starts_with(view_, gzip_magic)) gunzip();
  const auto is_zero = [this](std::size_t at) { return view_[at] == 0; };
  if (starts_with(view_, "\xff\xfe\0\0"sv) || starts_with(view_, "\0\0\xfe\xff"sv)) {
    decode_wide(4, is_zero(0));
  } else if (starts_with(view_, "\xff\xfe") || starts_with(view_, "\xfe\xff")) {
    decode_wide(2, view_[0] == '\xfe');
  } else if (size() >= 4 && is_zero(0) != is_zero(1) && is_zero(0) == is_zero(2) && is_zero(1) == is_zero(3)) {
    decode_wide(2, is_zero(0));
  }
  while (starts_with(view_, "\xef\xbb\xbf")) view_.remove_prefix(3);
  drop_end_mark();
  if (const char* format = foreign_format(view_)) {
    fail(nullptr,
         std::string("this is ") + format + ", not text; unpack it, or save it as an edge list or Matrix Market file");
  }
}

// DOS ends a text file with Ctrl-Z.
void Text::drop_end_mark() {
  if (!view_.empty() && view_.back() == '\x1a') view_.remove_suffix(1);
}

void Text::gunzip() {
  constexpr std::size_t free_bytes = std::size_t{64} << 20U;
  constexpr std::size_t most_ratio = 100;
  constexpr int gzip_window = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  std::string text;
  std::string_view rest = view_;
  while (!rest.empty()) {
    int status = Z_OK;
    while (status == Z_OK) {
      const std::size_t before = text.size();
      text.resize(before + text_block);
      stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(rest.data()));
      const std::size_t offered = stream.avail_in = static_cast<uInt>(std::min(rest.size(), text_block));
      stream.next_out = reinterpret_cast<Bytef*>(&text[before]);
      stream.avail_out = text_block;
      status = inflate(&stream, Z_NO_FLUSH);
      rest.remove_prefix(offered - stream.avail_in);
      text.resize(text.size() - stream.avail_out);
      const std::size_t limit = options_.max_expanded_bytes != 0
                                    ? options_.max_expanded_bytes
                                    : std::min(free_bytes + most_ratio * (size() - rest.size()), most_held_bytes());
      if (text.size() > limit) {
        fail(nullptr, "the gzip data expands to more than " + std::to_string(limit) +
                          " bytes; --max-expanded-bytes raises this limit");
      }
    }
    if (status == Z_BUF_ERROR) fail(nullptr, "the gzip data ends early: the file is cut short");
    if (status != Z_STREAM_END)
      fail(nullptr, std::string("the gzip data is damaged: ") + (stream.msg != nullptr ? stream.msg : zError(status)));
    // Another member may follow, or padding.
    rest.remove_prefix(std::min(rest.find_first_not_of('\0'), rest.size()));
    inflateReset(&stream);
  }
  own(std::move(text));
}

// Only ASCII has a meaning in these formats, so any other character, but for the mark, becomes a question mark.
void Text::decode_wide(std::size_t unit, bool big_endian) {
  constexpr std::uint32_t byte_order_mark = 0xfeff;
  if (size() % unit != 0)
    fail(nullptr, "the UTF-" + std::to_string(8 * unit) + " text ends in the middle of a character");
  std::string text;
  text.reserve(size() / unit);
  for (std::size_t at = 0; at < size(); at += unit) {
    std::uint32_t code = 0;
    for (std::size_t b = 0; b < unit; ++b)
      code = code << 8U | static_cast<unsigned char>(view_[at + (big_endian ? b : unit - 1 - b)]);
    if (code != byte_order_mark) text.push_back(code < 0x80 ? static_cast<char>(code) : '?');
  }
  own(std::move(text));
}

std::string Text::locate(const char* at) const {
  if (at == nullptr) return name_ + ": ";
  const std::size_t line = 1 + (lines_before_ ? lines_before_() : 0) + count_line_ends(view_, at - begin());
  return name_ + ": line " + std::to_string(line) + ": ";
}

void Text::fail(const char* at, const std::string& cause) const { throw io::InputError(locate(at) + cause); }

void Text::fail_long_line(const char* at) const {
  fail(at,
       "the line is longer than " + std::to_string(max_line_bytes()) + " bytes; --max-line-bytes raises this limit");
}

void Text::note(const char* at, const std::string& message) const {
  if (options_.note) options_.note(locate(at) + message);
}

}  // namespace mspgemm::impl
