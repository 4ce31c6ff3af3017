#pragma once

#include <cstdint>
#include <string>
#include <tuple>

namespace mspgemm::impl {

/// An open file that has a size, and can be read at any place. It is copied and not mapped, since a mapped file that
/// another program cuts short or rewrites would end this one, or change under a parser. All failures throw InputError.
class RegularFile {
 public:
  /// Whether `path` names one that is not empty. It opens nothing, which would disturb a pipe.
  static bool is_one(const std::string& path);

  explicit RegularFile(std::string path);
  ~RegularFile();
  RegularFile(const RegularFile&) = delete;
  RegularFile& operator=(const RegularFile&) = delete;

  const std::string& path() const { return path_; }
  std::size_t size() const { return std::get<0>(version_); }

  void read(std::size_t begin, std::size_t end, char* target) const;
  std::string read(std::size_t begin, std::size_t end) const;
  /// Fails if it has been written to since it was opened.
  void check_unchanged() const;

 private:
  /// Its size, and the time of its last change.
  using Version = std::tuple<std::size_t, std::int64_t, std::int64_t>;
  Version version() const;
  [[noreturn]] void fail(const std::string& cause) const;

  std::string path_;
  int descriptor_;
  Version version_;
};

}  // namespace mspgemm::impl
