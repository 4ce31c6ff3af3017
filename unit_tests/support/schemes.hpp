#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <mspgemm/options.hpp>
#include <string>

namespace mspgemm::test {

/// Calls `check(options)` for `Auto` and the paper's six algorithms, each in one phase and in two.
inline void for_each_scheme(const std::function<void(Options)>& check, MaskMode mask = MaskMode::Keep) {
  for (const Algorithm algorithm : {Algorithm::Auto, Algorithm::Msa, Algorithm::Hash, Algorithm::Mca, Algorithm::Heap,
                                    Algorithm::HeapDot, Algorithm::Inner}) {
    for (const Phases phases : {Phases::One, Phases::Two}) {
      SCOPED_TRACE(std::string(name(algorithm)) + (phases == Phases::One ? "-1p" : "-2p") +
                   (mask == MaskMode::Keep ? "" : ", complemented"));
      Options options;
      options.algorithm = algorithm;
      options.phases = phases;
      options.mask = mask;
      check(options);
    }
  }
}

/// The same in both mask modes.
inline void for_each_scheme_and_mode(const std::function<void(Options)>& check) {
  for_each_scheme(check, MaskMode::Keep);
  for_each_scheme(check, MaskMode::Complement);
}

inline bool complements(const Options& options) { return options.mask == MaskMode::Complement; }

/// Succeeds if `action` throws an `Error` whose message has all the `parts`.
template <class Error>
testing::AssertionResult throws(const std::function<void()>& action, const std::vector<std::string>& parts) {
  try {
    action();
  } catch (const Error& error) {
    for (const std::string& part : parts) {
      if (std::string(error.what()).find(part) == std::string::npos)
        return testing::AssertionFailure() << "'" << part << "' is not in: " << error.what();
    }
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace mspgemm::test
