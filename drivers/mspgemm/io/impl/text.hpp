#pragma once

#include <cstdio>
#include <memory>
#include <mspgemm/io/impl/regular_file.hpp>
#include <mspgemm/io/read_options.hpp>
#include <mspgemm/support/executor.hpp>
#include <string>
#include <string_view>

namespace mspgemm::impl {

/// The lines that end in the first `size` bytes of a text, with LF, CRLF or CR.
std::size_t count_line_ends(std::string_view text, std::size_t size);

/// Text that must be held in memory may take this much of it.
std::size_t most_held_bytes();

/// An input, or whole lines of one, as 8-bit text: unpacked, and without a byte-order mark.
class Text {
 public:
  static Text load(const Executor& executor, const std::string& path, const io::ReadOptions& options);
  /// Some lines of a file that `is_plain`. The lines before them are counted only for a message.
  static Text load_part(const Executor& executor, const RegularFile& file, std::size_t begin, std::size_t end,
                        const io::ReadOptions& options, std::function<std::size_t()> lines_before);
  /// Whether a file that starts so is 8-bit text as it stands.
  static bool is_plain(std::string_view start);
  /// `bytes` must outlive the text.
  Text(std::string name, std::string_view bytes, io::ReadOptions options);

  Text with_line_limit(std::size_t bytes) const;
  /// For the formats whose lines grow with the graph: only a limit that was asked for holds.
  Text with_long_lines() const { return options_.max_line_bytes != 0 ? *this : with_line_limit(size()); }
  /// Without notes and warnings, for a reading that is only tried.
  Text quiet() const;
  Text in_format(io::Format format) const;
  /// For the reading that takes the weights. Any other leaves them, whatever the options say.
  Text with_weights() const {
    Text text = *this;
    text.reads_weights_ = true;
    return text;
  }
  bool reads_weights() const { return reads_weights_; }
  /// The lines from `at` on, under the same numbers.
  Text from(const char* at) const;

  std::string_view view() const { return view_; }
  const char* begin() const { return view_.data(); }
  const char* end() const { return view_.data() + view_.size(); }
  std::size_t size() const { return view_.size(); }
  const io::ReadOptions& options() const { return options_; }
  std::size_t max_line_bytes() const { return max_line_bytes_; }

  /// Throws InputError for the line that `at` points into, or for the whole file if it is null.
  [[noreturn]] void fail(const char* at, const std::string& cause) const;
  [[noreturn]] void fail_long_line(const char* at) const;
  void note(const char* at, const std::string& message) const;
  void note_skipped(std::string_view heading) const;
  void warn(const char* at, const std::string& message) const;

 private:
  std::string locate(const char* at) const;
  void read_file(const Executor& executor, const RegularFile& file, std::size_t begin, std::size_t end);
  /// Returns false if it gave up within an endless line.
  bool read_stream(std::FILE* file);
  void own(std::string bytes);
  void unpack();
  void decode();
  void drop_end_mark();

  std::string name_;
  io::ReadOptions options_;
  std::size_t max_line_bytes_;
  bool reads_weights_ = false;
  std::shared_ptr<const void> owner_;
  std::string_view view_;
  std::function<std::size_t()> lines_before_;
};

}  // namespace mspgemm::impl
