#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <mspgemm/accumulators/choices.hpp>
#include <string>
#include <vector>

namespace mspgemm::test {

#define MSPGEMM_TEST_SCHEME(SCHEME, NAME) Algorithm::SCHEME,
#define MSPGEMM_TEST_CHOICE(CHOICE, NAME) impl::Choice::CHOICE,
inline const std::vector<Algorithm> named_schemes = {MSPGEMM_IMPL_SCHEMES(MSPGEMM_TEST_SCHEME)};
inline const std::vector<impl::Choice> tuned_choices = {MSPGEMM_IMPL_CHOICES(MSPGEMM_TEST_CHOICE)};

/// Calls `check(options)` for `Auto` and each named scheme, each in one phase and in two.
inline void for_each_scheme(const std::function<void(Options)>& check, MaskMode mask = MaskMode::Keep) {
  for (const Algorithm algorithm : {Algorithm::Auto, MSPGEMM_IMPL_SCHEMES(MSPGEMM_TEST_SCHEME)}) {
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
