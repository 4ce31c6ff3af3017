#pragma once

#include <mspgemm/destinations/new_matrix.hpp>
#include <mspgemm/selection/heap_writer.hpp>
#include <mspgemm/selection/shortlist.hpp>
#include <mutex>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

template <class A, class Semiring, class Wanted>
class BestRows;

/// A new matrix with the best entries of each row.
template <class A, class Semiring, class T, class Score>
class BestRows<A, Semiring, Best<T, Score>> {
 public:
  static constexpr RowUse use = RowUse::Best;
  using Value = typename Semiring::value_type;
  using Matrix = MatrixLike<Stored<A>, T>;

  explicit BestRows(const Best<T, Score>& best) : best_(best), cutoff_(best) {}

  /// Each worker trims its rows while they are in its cache, so that only what is kept is written.
  template <class Product>
  Matrix operator()(Product& product) const {
    using I = typename Product::I;
    if constexpr (is_unscored) product.operands.cutoff = product.operands.weights == nullptr ? &cutoff_ : nullptr;
    const std::size_t longest = std::min(product.plan.limits.row, product.columns);
    const auto fill = [&](TaskOffsets& offsets, auto* row_map, std::size_t capacity, auto* columns, T* scores) {
      const auto store = [this](const FinishedTask<I, Value>& task, T* to) {
        for (std::size_t r = 0, begin = 0; r < task.rows; begin = task.ends[r++])
          score_row(task.first_row + r, task.columns + begin, task.values + begin, task.ends[r] - begin, to + begin);
      };
      auto writer =
          csr_writer<I, T, Value>("mspgemm::product::best", offsets, row_map, capacity, columns, scores, store);
      std::mutex telling;
      std::size_t done = 0;
      writer.trim_bytes = scratch_bytes([&](ScratchLayout& layout) { Trimmer<I>(*this, longest, layout); });
      writer.trim = [&](FreshRows<I, Value> fresh, std::byte* scratch) {
        if (best_.progress && fresh.rows.size() != 0) {
          const std::lock_guard<std::mutex> lock(telling);
          best_.progress(static_cast<double>(done += fresh.rows.size()) / static_cast<double>(product.rows));
        }
        ScratchLayout layout(scratch);
        return Trimmer<I>(*this, longest, layout).trim(fresh);
      };
      product.run_tasks(writer);
    };
    const auto count = [&](TaskOffsets& offsets, auto* row_map) {
      fill(offsets, row_map, 0, static_cast<typename I::Ordinal*>(nullptr), nullptr);
    };
    const auto room = room_for_best<I>(product.plan, product.operands, cutoff_.count, cutoff_.has_threshold,
                                       product.call.options.phases, most_entries<Matrix>, entry_bytes<Matrix>);
    return write_matrix<Matrix>(product, room, fill, count);
  }

  template <class Space, class I, class... Types>
  Matrix operator()(general::Product<Space, I, Types...>& product) const {
    using Ordinal = typename I::Ordinal;
    using Writer = HeapWriter<Ordinal, T, Score>;
    const auto& kernels = product.kernels;
    const auto row_map = allocate<std::uint64_t>(kernels, "mspgemm::general::row_map", product.rows + 1);
    product.run(Writer{cutoff_, best_.score, row_map.data() + 1});
    const auto c = allocate_matrix<Matrix>(kernels, row_map.data(), product.rows);
    const auto passed = allocate<std::uint64_t>(kernels, "mspgemm::general::sizes", product.rows);
    const Writer writer{
        cutoff_,        best_.score, passed.data(), row_map.data(), reinterpret_cast<Ordinal*>(c.entries.data()),
        c.values.data()};
    product.run(writer);
    kernels.each("mspgemm::general::sort_best", product.rows, writer);
    product.report.phases = 2;
    return c.assemble(product.columns);
  }

 private:
  static constexpr bool is_unscored = std::is_same_v<Score, Unscored> && std::is_same_v<T, Value>;

  /// Out of line, so that the scores that are stored are rounded as those that were ranked.
  template <class Ordinal>
  [[gnu::noinline]] void score_row(std::size_t i, const Ordinal* columns, const Value* values, std::size_t size,
                                   T* __restrict scores) const {
    for (std::size_t e = 0; e < size; ++e)
      scores[e] = static_cast<T>(best_.score(values[e], static_cast<Ordinal>(i), columns[e]));
  }

  template <class I>
  class Trimmer {
   public:
    Trimmer(const BestRows& owner, std::size_t longest, ScratchLayout& layout)
        : owner_(owner),
          capacity_(Shortlist<Ordinal, T>::capacity(owner.cutoff_, longest)),
          shortlist_(owner.cutoff_, capacity_, layout),
          scores_(layout.take<T>(is_unscored ? 0 : capacity_)),
          spare_{layout.take<Ordinal>(std::min(capacity_, owner.cutoff_.count)),
                 layout.take<Value>(std::min(capacity_, owner.cutoff_.count))} {}

    std::size_t trim(const FreshRows<I, Value>& fresh) {
      std::size_t total = 0;
      for (std::size_t r = 0, begin = 0; r < fresh.rows.size(); ++r) {
        Span row{begin, fresh.ends[r]};
        begin = row.end;
        while (row.size() > capacity_) row = {total, trim(fresh, r, row, total)};
        fresh.ends[r] = static_cast<typename I::Offset>(total = trim(fresh, r, row, total));
      }
      return total;
    }

   private:
    using Ordinal = typename I::Ordinal;

    /// Moves the best of each part of a row to the entries from `to` on, and returns their end.
    std::size_t trim(const FreshRows<I, Value>& fresh, std::size_t r, Span row, std::size_t to) {
      for (; row.begin < row.end; row.begin += capacity_) {
        const Ordinal* const columns = fresh.columns + row.begin;
        const Value* const values = fresh.values + row.begin;
        const std::size_t size = std::min(row.size(), capacity_);
        const std::size_t kept =
            shortlist_.choose(columns, scores_of(fresh.rows.begin + r, columns, values, size), size);
        shortlist_.move(columns, kept, fresh.columns + to, spare_.columns);
        shortlist_.move(values, kept, fresh.values + to, spare_.values);
        to += kept;
      }
      return to;
    }

    const T* scores_of([[maybe_unused]] std::size_t i, [[maybe_unused]] const Ordinal* columns, const Value* values,
                       [[maybe_unused]] std::size_t size) {
      if constexpr (is_unscored) {
        return values;
      } else {
        owner_.score_row(i, columns, values, size, scores_);
        return scores_;
      }
    }

    const BestRows& owner_;
    std::size_t capacity_;
    Shortlist<Ordinal, T> shortlist_;
    T* scores_;
    Output<Ordinal, Value> spare_;
  };

  const Best<T, Score>& best_;
  Cutoff<T> cutoff_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
