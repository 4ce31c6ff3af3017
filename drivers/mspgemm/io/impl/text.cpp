#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <mspgemm/io/impl/encodings.hpp>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/foreign.hpp>
#include <mspgemm/io/impl/text.hpp>
#include <mspgemm/io/impl/unpack.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <mspgemm/memory/topology.hpp>
#include <utility>

namespace mspgemm::impl {

std::size_t most_held_bytes() { return Topology::current().memory_bytes() / 3; }

std::size_t count_line_ends(std::string_view text, std::size_t size) {
  std::size_t ends = 0;
  for (std::size_t c = 0; c < size; ++c)
    ends += text[c] == '\n' || (text[c] == '\r' && text.substr(c + 1, 1) != "\n") ? 1 : 0;
  return ends;
}

Text Text::load(const Executor& executor, const std::string& path, const io::ReadOptions& options) {
  const bool is_stdin = path == "-";
  Text raw(is_stdin ? "standard input" : path, {}, options);
  bool is_whole = true;
  if (RegularFile::is_one(path)) {
    const RegularFile file(path);
    raw.read_file(executor, file, 0, file.size());
  } else {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(is_stdin ? nullptr : std::fopen(path.c_str(), "rbe"),
                                                                 std::fclose);
    if (!is_stdin && !opened) raw.fail(nullptr, std::strerror(errno));
    is_whole = raw.read_stream(is_stdin ? stdin : opened.get());
  }
  raw.decode();
  if (!is_whole) raw.fail_long_line(raw.end() - 1);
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
  return !packing_of(start) && !wide_encoding_of(start) && !foreign_binary(start);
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

bool Text::read_stream(std::FILE* file) {
  constexpr std::size_t text_block = std::size_t{1} << 18U;
  // Some formats have long lines, but one that is endless, as from /dev/zero, must not fill the memory.
  constexpr std::size_t longest_line = std::size_t{64} << 20U;
  std::string bytes;
  bool is_endless = false;
  for (std::size_t line = 0; std::feof(file) == 0 && !is_endless;) {
    const std::size_t before = bytes.size();
    if (before > most_held_bytes()) fail(nullptr, "the stream is too long to hold in memory; save it to a file");
    bytes.resize(before + text_block);
    bytes.resize(before + std::fread(&bytes[before], 1, text_block, file));
    if (std::ferror(file) != 0) fail(nullptr, std::strerror(errno));
    line = bytes.find_first_of("\r\n", before) == std::string::npos ? line + text_block : 0;
    is_endless = line > std::max(4 * max_line_bytes(), longest_line) && !packing_of(bytes);
  }
  own(std::move(bytes));
  return !is_endless;
}

Text::Text(std::string name, std::string_view bytes, io::ReadOptions options)
    : name_(std::move(name)),
      options_(std::move(options)),
      max_line_bytes_(options_.max_line_bytes != 0 ? std::min(options_.max_line_bytes, most_held_bytes())
                                                   : std::size_t{1} << 20U),
      view_(bytes) {
  if (!bytes.empty()) decode();
}

Text Text::with_line_limit(std::size_t bytes) const {
  Text text = *this;
  text.max_line_bytes_ = bytes;
  return text;
}

Text Text::in_format(io::Format format) const {
  Text text = *this;
  text.options_.format = format;
  return text;
}

Text Text::quiet() const {
  Text text = *this;
  text.options_.note = text.options_.warn = [](const std::string& /*message*/) {};
  return text;
}

Text Text::from(const char* at) const {
  Text text = *this;
  text.view_.remove_prefix(at - begin());
  text.lines_before_ = [lines = count_line_ends(view_, at - begin())] { return lines; };
  return text;
}

void Text::own(std::string bytes) {
  const auto owned = std::make_shared<std::string>(std::move(bytes));
  view_ = *owned;
  owner_ = owned;
}

void Text::unpack() {
  constexpr int most_layers = 4;
  const std::size_t file_bytes = size();
  for (int layer = 0; const auto packing = packing_of(view_); ++layer) {
    if (layer == most_layers)
      fail(nullptr,
           "archives and compression are nested more than " + std::to_string(most_layers) + " deep; unpack it");
    Expansion expansion(*this, *packing, file_bytes);
    expand(expansion);
    own(expansion.take_bytes());
    if (expansion.member.empty()) continue;
    if (expansion.is_named_member) {
      options_.member.clear();
    } else if (options_.member.empty()) {
      note(nullptr, "reading the archive's " + expansion.member);
    }
    name_ += ": " + expansion.member;
  }
  if (!options_.member.empty())
    fail(nullptr, "this is no archive, so it has no member " + excerpt(options_.member) + "; leave out --member");
}

void Text::decode() {
  unpack();
  if (const auto wide = wide_encoding_of(view_)) {
    auto text = wide_to_utf8(view_, *wide);
    if (!text) {
      fail(nullptr,
           "the UTF-" + std::to_string(8 * wide->unit) + " text is damaged, or ends in the middle of a character");
    }
    own(std::move(*text));
  }
  while (starts_with(view_, "\xef\xbb\xbf")) view_.remove_prefix(3);
  drop_end_mark();
  if (const auto refusal = foreign_binary(view_)) fail(nullptr, *refusal);
}

// DOS ends a text file with Ctrl-Z.
void Text::drop_end_mark() {
  if (!view_.empty() && view_.back() == '\x1a') view_.remove_suffix(1);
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

void Text::note_skipped(std::string_view heading) const {
  note(heading.data(), "skipped the heading " + excerpt(heading));
}

void Text::warn(const char* at, const std::string& message) const {
  if (options_.warn || options_.note) return (options_.warn ? options_.warn : options_.note)(locate(at) + message);
  std::fprintf(stderr, "mspgemm: warning: %s%s\n", locate(at).c_str(), message.c_str());
}

}  // namespace mspgemm::impl
