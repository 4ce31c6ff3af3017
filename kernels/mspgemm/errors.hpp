#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace mspgemm {

/// An allocation failed, or was refused because this process may not use so much.
class OutOfMemory : public std::bad_alloc {
 public:
  // NOLINTNEXTLINE(bugprone-throw-keyword-missing): the member is only a string
  explicit OutOfMemory(const std::string& message) : message_(message) {}
  const char* what() const noexcept override { return message_.what(); }

 private:
  std::runtime_error message_;  // A string that is copied without throwing.
};

/// A call ended early, because `Options::stop` was true.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("the call was stopped") {}
};

}  // namespace mspgemm
