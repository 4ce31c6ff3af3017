#pragma once

#include <functional>
#include <mspgemm/options.hpp>

namespace mspgemm::graph {

/// Both methods give the same answers. `Paper` is the paper's formulation; `Fast` uses the quickest products we have.
enum class Method { Fast, Paper };

/// The default of `BetweennessOptions::tolerance`, which is igraph's.
inline constexpr double default_tolerance = 2e-10;

/// The options of every product that an application runs, and its own. The application sets `mask`, `inputs` and
/// `path`, and `report` covers all of its products.
struct Options : mspgemm::Options {
  Options() = default;
  Options(const mspgemm::Options& product) : mspgemm::Options(product) {}  // NOLINT(google-explicit-constructor)

  /// An `algorithm` other than `Auto` implies `Paper`.
  Method method = Method::Fast;
  /// If set, is told the share of the work that is done, where that is known. Any thread may call it, one at a time.
  std::function<void(double)> progress;

  bool follows_paper() const { return method == Method::Paper || algorithm != Algorithm::Auto; }
};

}  // namespace mspgemm::graph
