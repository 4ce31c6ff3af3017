#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>

namespace mspgemm::io {

/// A file could not be read. The message names it, the line if there is one, and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The limits keep a small file from claiming a large amount of memory. 0 means the default.
struct ReadOptions {
  /// The most rows of a matrix. By default 2^24, or the size of the text in bytes if that is more.
  std::size_t max_dimension = 0;
  /// By default 1 MiB.
  std::size_t max_line_bytes = 0;
  /// The most that a gzip stream may expand to. By default 64 MiB plus 100 times what has been read of it.
  std::size_t max_expanded_bytes = 0;
  /// If set, is told of anything that was skipped or assumed.
  std::function<void(const std::string&)> note;
};

}  // namespace mspgemm::io
