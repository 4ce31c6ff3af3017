#include <mspgemm/dense/batches.hpp>

namespace mspgemm::impl {
namespace {

/// `fill(batch, listed)` gives a batch so many places.
template <class Fill>
int in_batches(const Executor& executor, std::size_t size, std::size_t length, const Options* stoppable,
               const Fill& fill, const std::function<void(const Batch&)>& visit) {
  // A task has about 50 µs of work. A place costs as much as 32 terms do.
  constexpr std::size_t terms_of_task = std::size_t{1} << 20U;
  const std::size_t grain = round_up(divide_up(terms_of_task, length + 32), 16);
  executor.for_ranges("mspgemm::product::dots", size, grain, [&](std::size_t begin, std::size_t end) {
    if (stoppable != nullptr) throw_if_stopped(*stoppable);
    Batch batch;
    for (batch.first = begin; batch.first < end; batch.first += batch.count) {
      batch.count = std::min(Batch::most, end - batch.first);
      const std::size_t listed = std::min(batch.count + Batch::padding, size - batch.first);
      fill(batch, listed);
      for (std::size_t e = listed; e < batch.count + Batch::padding; ++e)
        batch.rows[e] = batch.rows[e - 1], batch.columns[e] = batch.columns[e - 1];
      visit(batch);
    }
  });
  return static_cast<int>(std::clamp<std::size_t>(divide_up(size, grain), 1, executor.threads()));
}

}  // namespace

template <class I>
int for_each_batch(const Executor& executor, const Pattern<I>& places, std::size_t length, const Options* stoppable,
                   const std::function<void(const Batch&)>& visit) {
  const auto fill = [&](Batch& batch, std::size_t listed) {
    const std::size_t first = batch.first;
    std::copy_n(places.entries + first, listed, batch.columns.data());
    // Each row writes whole runs, so that a short one takes no branch. The next row overwrites the excess.
    const auto* const ends = places.row_map + 1;
    for (std::size_t i = row_of(places, first), e = 0; e < listed; ++i) {
      const std::size_t end = std::min<std::size_t>(ends[i] - first, listed);
      do {
        std::fill_n(&batch.rows[e], Batch::run, i);
      } while ((e += Batch::run) < end);
      e = end;
    }
  };
  return in_batches(executor, places.size, length, stoppable, fill, visit);
}

int for_each_batch(const Executor& executor, const Pairs& places, std::size_t length, const Options* stoppable,
                   const std::function<void(const Batch&)>& visit) {
  const auto fill = [places](Batch& batch, std::size_t listed) {
    for (std::size_t e = 0, first = batch.first; e < listed; ++e)
      batch.rows[e] = places.rows[first + e], batch.columns[e] = places.columns[first + e];
  };
  return in_batches(executor, places.size(), length, stoppable, fill, visit);
}

template int for_each_batch(const Executor&, const Pattern<Index32Offset32>&, std::size_t, const Options*,
                            const std::function<void(const Batch&)>&);
template int for_each_batch(const Executor&, const Pattern<Index32Offset64>&, std::size_t, const Options*,
                            const std::function<void(const Batch&)>&);
template int for_each_batch(const Executor&, const Pattern<Index64Offset64>&, std::size_t, const Options*,
                            const std::function<void(const Batch&)>&);

}  // namespace mspgemm::impl
