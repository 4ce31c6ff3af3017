#pragma once

#include <mspgemm/accumulators/stretch.hpp>
#include <mspgemm/execution/receiver.hpp>
#include <mspgemm/reuse/product_record.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// A product into C that is computed from its record. To the destination it is as any other.
template <class Operands>
struct Replay {
  using I = typename Operands::I;
  using Value = typename Operands::Value;

  CallResources& call;
  const ProductRecord& record;
  const Operands& operands;
  /// In the order of the record, which is that of B as it was given.
  const typename Operands::BValue* b_values;
  /// They are only fetched ahead.
  const Value* c_values;

  void run_tasks(const Receiver<I, Value>& receiver) const;
};

/// Computes a record's blocks, for one thread.
template <class Operands>
class Replayer {
 public:
  using I = typename Operands::I;
  using Value = typename Operands::Value;
  using Block = ProductRecord::Block;

  Replayer(const Replay<Operands>& replay, const Receiver<I, Value>& receiver, ScratchLayout& layout)
      : words_(replay.record.words.data()),
        semiring_(replay.operands.semiring),
        a_values_(replay.operands.a_values),
        b_values_(replay.b_values),
        c_values_(replay.c_values),
        receiver_(receiver),
        sums_(layout.take<Value>(replay.record.longest)),
        marks_(layout.take<typename I::Ordinal>(has_marks ? replay.record.longest : 0)) {}

  void run(const std::vector<Block>& blocks) const {
    for (std::size_t n = 0; n < blocks.size(); ++n) {
      const Block& block = blocks[n];
      Value* const sums = receiver_.overwritten != nullptr ? receiver_.overwritten + block.c.begin : sums_;
      if (block.has_gaps) std::fill_n(sums, block.c.size(), semiring_.zero());
      if constexpr (has_marks) std::fill_n(marks_, block.c.size(), unreached);
      const Prefetcher next = n + 1 < blocks.size() ? ahead_of(block, blocks[n + 1]) : Prefetcher();
      if (block.is_wide) {
        sum<2, true>(block, sums, next);
      } else {
        block.is_scattered ? sum<1, true>(block, sums, next) : sum<1, false>(block, sums, next);
      }
      if (receiver_.overwritten != nullptr) continue;
      FinishedTask<I, Value> finished{};
      finished.size = block.c.size();
      finished.columns = marks_;
      finished.values = sums_;
      finished.first_place = block.c.begin;
      receiver_.take(finished);
    }
  }

 private:
  using Word = ProductRecord::Word;
  static constexpr bool has_marks = !has_exact_zero<typename Operands::Semiring>;

  template <class T>
  static const T* from(const T* values, std::size_t first) {
    return std::is_same_v<T, NoValue> ? values : values + first;
  }

  /// What the next block reads and this one does not. On a mesh, that is the leading edge of its entries of B.
  Prefetcher ahead_of(const Block& block, const Block& next) const {
    Prefetcher ahead;
    ahead.add(c_values_ + next.c.begin, next.c.size());
    if (next.b.end - block.b.end <= next.code.size()) ahead.add(from(b_values_, block.b.end), next.b.end - block.b.end);
    ahead.add(from(a_values_, next.a.begin), next.a.size());
    return ahead;
  }

  template <std::size_t StepWords, bool FetchesB>
  [[gnu::noinline]] void sum(const Block& block, Value* sums, Prefetcher ahead) const {
    static_assert(ProductRecord::abreast == 4);
    const auto semiring = semiring_;
    const auto* const a = from(a_values_, block.a.begin);
    const auto* const b = from(b_values_, block.b.begin);
    const Word* step = words_ + block.steps;
    const auto b_entry = [](const Word* at) { return StepWords == 2 ? at[1] : at[0] >> ProductRecord::a_bits; };
    const auto add_next = [&](Value& sum) {
      if constexpr (FetchesB) prefetch(from(b, b_entry(step + ProductRecord::lookahead - StepWords)));
      const Word p = StepWords == 2 ? step[0] : step[0] & ((1U << ProductRecord::a_bits) - 1);
      sum = add_product(semiring, sum, Operands::at(a, p), Operands::at(b, b_entry(step)));
      step += StepWords;
    };
    [[maybe_unused]] auto* const marks = marks_;
    const auto put = [=](Word place, const Value& sum) {
      sums[place] = sum;
      if constexpr (has_marks) marks[place] = 0;
    };

    for (const Word *place = words_ + block.code.begin, *const last = step; place != last;) {
      const Word count = *place++;
      const Word* const end = place + 1 + *place;
      for (++place; end - place >= 4; place += 4) {
        Value w = semiring.zero(), x = w, y = w, z = w;
        for (Word left = count; left != 0; --left) {
          prefetch(step + 4 * ProductRecord::lookahead);
          ahead.step();
          add_next(w), add_next(x), add_next(y), add_next(z);
          stay_apart(w, x, y, z);
        }
        put(place[0], w), put(place[1], x), put(place[2], y), put(place[3], z);
      }
      for (; place != end; ++place) {
        Value x = semiring.zero();
        for (Word left = count; left != 0; --left, stay_scalar()) add_next(x);
        put(*place, x);
      }
    }
  }

  const Word* words_;
  typename Operands::Semiring semiring_;
  const typename Operands::AValue* a_values_;
  const typename Operands::BValue* b_values_;
  const Value* c_values_;
  const Receiver<I, Value>& receiver_;
  Value* sums_;
  typename I::Ordinal* marks_;
};

template <class Operands>
void Replay<Operands>::run_tasks(const Receiver<I, Value>& receiver) const {
  const auto make = [&](ScratchLayout& layout) { return Replayer<Operands>(*this, receiver, layout); };
  call.report.accumulators = {{"tape", {operands.a.rows, call.report.products}}};
  call.report.workspace_bytes = 0;
  call.for_all_tasks("mspgemm::product::replay", record.tasks.size(), operands.plan->request.tuning, record.bytes,
                     receiver.begin, make, [&](const auto& replayer, std::size_t t) { replayer.run(record.tasks[t]); });
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
