#pragma once

#include <Teuchos_CommHelpers.hpp>
#include <array>
#include <functional>
#include <mspgemm/errors.hpp>
#include <stdexcept>
#include <string>

namespace mspgemm::impl {

/// Runs a step that does not communicate. If it throws on any rank, all ranks throw the lowest such rank's error, so
/// that none is left waiting in the next exchange.
inline void on_all_ranks(const Teuchos::Comm<int>& comm, const std::function<void()>& step) {
  enum Kind { None, Invalid, Overflow, NoMemory, Stop, Other };
  Kind kind = None;
  std::string message;
  try {
    step();
  } catch (const std::exception& error) {
    kind = dynamic_cast<const std::invalid_argument*>(&error) != nullptr ? Invalid
           : dynamic_cast<const std::overflow_error*>(&error) != nullptr ? Overflow
           : dynamic_cast<const std::bad_alloc*>(&error) != nullptr      ? NoMemory
           : dynamic_cast<const Stopped*>(&error) != nullptr             ? Stop
                                                                         : Other;
    message = error.what();
  }
  int failed = 0;
  Teuchos::reduceAll(comm, Teuchos::REDUCE_MIN, kind != None ? comm.getRank() : comm.getSize(),
                     Teuchos::outArg(failed));
  if (failed == comm.getSize()) return;

  message = "rank " + std::to_string(failed) + ": " + message;
  std::array<int, 2> header = {kind, static_cast<int>(message.size())};
  Teuchos::broadcast(comm, failed, 2, header.data());
  message.resize(header[1]);
  Teuchos::broadcast(comm, failed, header[1], message.data());
  switch (header[0]) {
    case Invalid: throw std::invalid_argument(message);
    case Overflow: throw std::overflow_error(message);
    case NoMemory: throw OutOfMemory(message);
    case Stop: throw Stopped();
    default: throw std::runtime_error(message);
  }
}

/// The same for a step that must not change anything unless all ranks can. It is `step(agree)`, which calls `agree()`
/// once, after all that can fail and before its first change.
inline void on_all_ranks_or_none(const Teuchos::Comm<int>& comm,
                                 const std::function<void(const std::function<void()>&)>& step) {
  bool has_voted = false;
  try {
    step([&] {
      has_voted = true;
      on_all_ranks(comm, [] {});
    });
  } catch (const std::exception&) {
    if (has_voted) throw;
    on_all_ranks(comm, [] { throw; });
  }
}

}  // namespace mspgemm::impl
