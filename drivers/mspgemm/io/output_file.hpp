#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

struct gzFile_s;

namespace mspgemm::io {

/// A file could not be written. The message names it and the cause.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file that appears whole or not at all: it is written under another name, and renamed by `commit`. A name that ends
/// in .gz is compressed. A pipe, a device, standard output ("-") and an open descriptor (/dev/fd/3) are written
/// directly. A file that may be written but not replaced, such as a mount point, gets a copy of the finished one.
class OutputFile {
 public:
  /// Throws OutputError now if the file cannot be written, but leaves nothing behind until the first `write`.
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  const std::string& path() const { return path_; }
  bool is_standard_output() const { return inherited_ == 1; }

  void write(std::string_view text);
  void commit();

  /// Removes the file that is being written, if any. A signal handler may call it.
  static void remove_unfinished() noexcept;

 private:
  enum class Kind { Renamed, Direct, Inherited };

  void open();
  void copy_over_target();
  void discard() noexcept;
  [[noreturn]] void fail(int error) const;

  std::string path_;
  /// The path with its symbolic links followed.
  std::string target_;
  std::string temporary_;
  Kind kind_ = Kind::Renamed;
  /// The process's own descriptor that the path stands for, if any.
  int inherited_ = -1;
  int descriptor_ = -1;
  gzFile_s* stream_ = nullptr;
};

}  // namespace mspgemm::io
