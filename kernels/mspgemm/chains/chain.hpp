#pragma once

#include <mspgemm/chains/chain_inputs.hpp>
#include <mspgemm/chains/chain_rows.hpp>
#include <mspgemm/execution/receiver.hpp>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/support/random.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// An ordinary product of two or three factors on the host, in one pass; see chain_rows.hpp. It serves the triple
/// products, and block matrices. A handle keeps it whole.
template <class I, class T>
class Chain {
 public:
  using Offset = typename I::Offset;
  using Ordinal = typename I::Ordinal;
  /// Is told the entries of a new matrix, and returns its arrays of columns and of values.
  using Allocate = std::function<std::pair<Ordinal*, T*>(std::size_t entries)>;

  ChainInputs<I, T> inputs;

  /// Checks the inputs, and plans. Returns false if two separate products would be better than this of three factors.
  bool prepare(CallResources& call);

  /// Computes a new matrix.
  void build(CallResources& call, Offset* row_map, const Allocate& allocate);

  /// Gives the values at the entries of C to a receiver, as `RowUse::Update` has them. From the second call on, it
  /// keeps the pattern of the middle product, as far as that fits the budget.
  void update(CallResources& call, const Receiver<I, T>& receiver);

 private:
  /// Neighbouring tasks run at once, and write to their lists for each row. A prefetcher takes cache lines in pairs.
  static constexpr std::size_t task_alignment = 2 * cache_line_bytes;
  struct alignas(task_alignment) Record {
    std::vector<Ordinal> columns;
  };
  using Factors = std::array<Factor<I, T>, 3>;
  static constexpr std::size_t narrow = multiplies_reals<PlusTimes<T>, T, T> ? 32 / sizeof(T) : 1;
  static constexpr std::size_t wide = narrow == 4 && Simd::width == 16 ? 8 : narrow;

  /// Calls `run(make)`, where `make(layout)` gives a thread's ChainRows.
  template <class Run>
  void with_rows(const Factors& factors, const Run& run) const {
    const std::size_t band = inputs.longest_result_row * factors[0].height * factors[2].width;
    const auto run_on = [&](auto lanes) {
      run([&](ScratchLayout& layout) { return ChainRows<I, T, decltype(lanes)::value>(factors, band, layout); });
    };
    if (lanes_ == 1) return run_on(std::integral_constant<std::size_t, 1>());
    if (lanes_ == narrow) return run_on(std::integral_constant<std::size_t, narrow>());
    run_on(std::integral_constant<std::size_t, wide>());
  }

  bool fits(const Factors& factors) const {
    std::size_t bytes = 0;
    with_rows(factors, [&](const auto& make) { bytes = scratch_bytes(make); });
    return bytes <= tuning_.allowance();
  }

  /// The mean number of rows that have one pattern.
  static double rows_alike(const Factor<I, T>& first) {
    constexpr std::size_t samples = 64;
    if (first.area() != 1 || first.size == 0) return static_cast<double>(first.height);
    std::size_t unlike = 0;
    for (std::size_t s = 0; s < samples; ++s) {
      const std::size_t i = row_of<I>(first, random_bits(samples, s) % first.size);
      unlike += i != 0 && first.repeats_row(i) ? 0 : 1;
    }
    return static_cast<double>(samples) / static_cast<double>(std::max<std::size_t>(unlike, 1));
  }

  static std::uint64_t products_of(const Executor& executor, const Pattern<I>& a, const Pattern<I>& b) {
    return executor.sum("mspgemm::chain::products", a.size, light_grain, [&](std::size_t begin, std::size_t end) {
      std::uint64_t products = 0;
      for (std::size_t p = begin; p < end; ++p) products += b.row(a.entries[p]).size();
      return products;
    });
  }

  /// Whether first·middle has many times the products of middle·last, as a column times a row has.
  static bool starts_at_wrong_end(const Executor& executor, const Factors& factors) {
    constexpr std::uint64_t times = 16;
    const auto& [first, middle, last] = factors;
    const std::uint64_t entries = first.size + middle.size + last.size;
    if (first.size <= times * entries / (middle.longest_row + 1)) return false;
    const std::uint64_t left = products_of(executor, first, middle) / times;
    return left > entries && left > products_of(executor, middle, last);
  }

  /// Whether so many calls are coming that two recorded products repay their records. They take two thirds of the time
  /// of a chain without lanes.
  bool is_worth_two_records(const CallResources& call, const Factors& factors) const {
    constexpr std::size_t least_calls = 32;
    const auto& [first, middle, last] = factors;
    return call.options.expected_calls >= least_calls && inputs.result().exists() && lanes_ == 1 &&
           first.area() * last.area() == 1 &&
           products_of(call.executor, middle, last) <= 2 * products_of(call.executor, first, middle);
  }

  Span rows_of_task(const Pattern<I>& first, std::size_t task) const {
    const Span rows = rows_of_share(first, task, tasks_);
    return {rows.begin, task + 1 == tasks_ ? first.rows : rows.end};
  }

  /// Calls `each(band)` for a task's bands, and returns the products that this took.
  template <class Rows, class Each>
  std::uint64_t for_each_band(Rows& rows, const Pattern<I>& first, std::size_t task, const Each& each) const {
    for (Span left = rows_of_task(first, task); left.size() != 0;) {
      const Span band = rows.band_of(left);
      each(band);
      left.begin = band.end;
    }
    return std::exchange(rows.products, 0);
  }

  void describe(CallResources& call, const Factors& factors, std::uint64_t products) const {
    const Factor<I, T>& last = factors[2];
    call.b_arrays = {{last.entries, last.size * sizeof(Ordinal)}, {last.values, last.size * last.area() * sizeof(T)}};
    call.report.products = products;
    call.report.accumulators[lanes_ == 1 ? "chain" : "chain-abreast"] = {factors[0].rows, products};
    call.report.phases = std::max(call.report.phases, 1);
    call.report.budget_bytes = tuning_.budget;
    call.report.simd = Simd::name;
  }

  Tuning tuning_;
  std::size_t lanes_ = 1;
  std::size_t tasks_ = 1;
  std::size_t updates_ = 0;
  /// For each task.
  std::vector<Record> records_;
  std::size_t record_bytes_ = 0;
};

template <class I, class T>
bool Chain<I, T>::prepare(CallResources& call) {
  // Neighbouring rows share most of what they read, so tasks are as long as the balance allows.
  constexpr std::size_t least_task_products = 65536;
  constexpr std::size_t tasks_per_thread = 32;
  inputs.prepare(call.executor, call.options.inputs, DenseRow<I, T, 1>::always_read);
  const Factors factors = inputs.factors();
  const auto& [first, middle, last] = factors;
  std::size_t bytes = 0;
  for (const auto& factor : factors) bytes += factor.bytes() + factor.size * factor.area() * sizeof(T);
  tuning_ = tune(Topology::current(), call.options, bytes);
  const Factor<I, T>& second = middle.exists() ? middle : last;
  const std::size_t products = first.size * first.area() * divide_up(second.size * second.width, second.rows + 1);
  tasks_ = std::clamp<std::size_t>(products / least_task_products, 1, tasks_per_thread * tuning_.hardware_threads);
  records_.resize(tasks_);
  if (!inputs.result().exists() && are_mostly_unused(last.columns, last.size)) return false;

  const double alike = rows_alike(first);
  lanes_ = alike < 1.5 ? 1 : alike < narrow + 0.5 ? narrow : wide;
  if (!fits(factors)) lanes_ = 1;
  if (!middle.exists()) return true;
  return fits(factors) && !starts_at_wrong_end(call.executor, factors) && !is_worth_two_records(call, factors);
}

/// Tasks keep their rows until the sizes of all are known. One that finds no room computes them again.
template <class I, class T>
void Chain<I, T>::build(CallResources& call, Offset* row_map, const Allocate& allocate) {
  struct alignas(task_alignment) Held {
    bool is_whole = true;
    std::vector<Ordinal> columns;
    std::vector<T> values;
  };
  std::array<Array<T>, 3> copies;
  const Factors factors = inputs.factors(call.executor, copies);
  const Factor<I, T>& first = factors[0];
  const std::size_t area = first.height * factors[2].width;
  SpareMemory memory(call.options.phases == Phases::Two ? 0 : tuning_.budget / 2);
  std::vector<Held> held(tasks_);
  std::atomic<std::uint64_t> products{0};
  std::pair<Ordinal*, T*> c;

  const auto hold = [&](Held& own, Span band, const Ordinal* columns, std::size_t count) {
    std::fill_n(row_map + band.begin + 1, band.size(), static_cast<Offset>(count));
    Ordinal* const list = own.is_whole ? memory.extend(own.columns, band.size() * count) : nullptr;
    T* const values = list != nullptr ? memory.extend(own.values, band.size() * count * area) : nullptr;
    own.is_whole = values != nullptr;
    for (std::size_t r = 0; own.is_whole && r < band.size(); ++r) std::copy_n(columns, count, list + r * count);
    return values;
  };
  const auto write = [&](Span band, const Ordinal* columns, std::size_t count) {
    for (std::size_t i = band.begin; i < band.end; ++i) std::copy_n(columns, count, c.first + row_map[i]);
    return c.second + row_map[band.begin] * area;
  };
  const auto run = [&](const char* label, bool is_again) {
    with_rows(factors, [&](const auto& make) {
      call.for_each_task(label, tasks_, tuning_, memory.used(), make, [&](auto& rows, std::size_t task) {
        if (is_again && held[task].is_whole) return;
        const std::uint64_t own = for_each_band(rows, first, task, [&](Span band) {
          throw_if_stopped(call.options);
          rows.compute(band, [&](const Ordinal* columns, std::size_t count) {
            return is_again ? write(band, columns, count) : hold(held[task], band, columns, count);
          });
        });
        if (!is_again) products += own;
      });
    });
  };

  run("mspgemm::chain::build", false);
  c = allocate(call.executor.accumulate_sizes(row_map, first.rows));
  call.executor.for_each("mspgemm::chain::copy", tasks_, [&](std::size_t task) {
    const Held own = std::move(held[task]);
    const std::size_t start = row_map[rows_of_task(first, task).begin];
    if (own.is_whole) std::copy(own.columns.begin(), own.columns.end(), c.first + start);
    if (own.is_whole) std::copy(own.values.begin(), own.values.end(), c.second + start * area);
  });
  call.report.workspace_bytes += memory.used();
  if (std::any_of(held.begin(), held.end(), [](const Held& own) { return !own.is_whole; })) {
    run("mspgemm::chain::build_again", true);
    call.report.phases = 2;
  }
  describe(call, factors, products);
}

template <class I, class T>
void Chain<I, T>::update(CallResources& call, const Receiver<I, T>& receiver) {
  std::array<Array<T>, 3> copies;
  const Factors factors = inputs.factors(call.executor, copies);
  const Pattern<I> c = inputs.result();
  const std::size_t area = factors[0].height * factors[2].width;
  const bool records = record_bytes_ == 0 && (updates_ != 0 || call.options.expected_calls > 1);
  SpareMemory memory(tuning_.budget / 2);
  std::atomic<std::uint64_t> products{0};
  describe(call, factors, 0);
  with_rows(factors, [&](const auto& make) {
    const auto run = [&](auto& rows, std::size_t task) {
      rows.use_record(records_[task].columns, records ? &memory : nullptr);
      products += for_each_band(rows, factors[0], task, [&](Span band) {
        FinishedTask<I, T> finished{};
        finished.first_place = c.row_map[band.begin] * area;
        finished.size = c.row_map[band.end] * area - finished.first_place;
        T* const in_place = receiver.overwritten != nullptr ? receiver.overwritten + finished.first_place : nullptr;
        finished.values = rows.compute_at(band, c, in_place);
        if (in_place == nullptr) receiver.take(finished);
      });
    };
    const char* const label = record_bytes_ != 0 ? "mspgemm::chain::replay" : "mspgemm::chain::update";
    call.for_all_tasks(label, tasks_, tuning_, record_bytes_, receiver.begin, make, run);
  });
  ++updates_;
  record_bytes_ += memory.used();
  call.report.products = call.report.accumulators.begin()->second.products = products;
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
