#pragma once

#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/options.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/support/executor.hpp>
#include <mspgemm/workspace.hpp>

namespace mspgemm::impl {

/// The products of one application: they trust their operands, share a workspace, and add up to one report.
class ProductSeries {
 public:
  ProductSeries(const graph::Space& space, const graph::Options& options);

  /// For the steps between the products, on the threads that those may use.
  const Executor& executor() const { return executor_; }

  /// The options for the next product.
  const Options& next(MaskMode mask = MaskMode::Keep);
  /// Hands over the report.
  void finish();

 private:
  Executor executor_;
  Options options_;
  Workspace workspace_;
  Report* wanted_;
  Report last_;
  Report total_;
};

}  // namespace mspgemm::impl
