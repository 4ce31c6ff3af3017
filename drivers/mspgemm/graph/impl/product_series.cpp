#include <mspgemm/graph/impl/product_series.hpp>
#include <mspgemm/support/kokkos_shims.hpp>
#include <utility>

namespace mspgemm::impl {

ProductSeries::ProductSeries(const graph::Space& space, const graph::Options& options)
    : executor_(make_executor(space, options.max_threads)),
      options_(static_cast<const Options&>(options)),
      wanted_(options.report) {
  options_.inputs = Inputs::Trusted;
  if (options_.workspace == nullptr) options_.workspace = &workspace_;
  if (wanted_ != nullptr) options_.report = &last_;
}

const Options& ProductSeries::next(MaskMode mask) {
  total_.merge(std::exchange(last_, {}));
  options_.mask = mask;
  return options_;
}

void ProductSeries::finish() {
  next();
  if (wanted_ != nullptr) *wanted_ = total_;
}

}  // namespace mspgemm::impl
