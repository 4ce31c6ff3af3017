#pragma once

// All that a pass compiles for each accumulator. The rest sees it through one virtual call a task.

#include <functional>
#include <mspgemm/accumulators/stretch.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

template <class Operands>
class TaskRows {
 public:
  /// Computes the rows from `first` to its `rows_end`, as a Stretch does, and returns the number of their entries.
  virtual std::size_t multiply(const typename Operands::Row& first, const typename Operands::Output& out,
                               typename Operands::I::Offset* ends) = 0;

  using Use = std::function<void(TaskRows&)>;
  /// Builds an accumulator in a thread's scratch memory, and calls `use` with it.
  using Lend = void (*)(const Operands& operands, ScratchLayout& layout, const Use& use);

 protected:
  ~TaskRows() = default;
};

/// `Given` is the Operands, or the type that a strategy has derived from them.
template <class Operands, class Accumulator, class Given = Operands>
class TaskRowsBy final : public TaskRows<Operands> {
 public:
  static void lend(const Operands& operands, ScratchLayout& layout, const typename TaskRows<Operands>::Use& use) {
    TaskRowsBy own(static_cast<const Given&>(operands), layout);
    use(own);
  }

  std::size_t multiply(const typename Operands::Row& first, const typename Operands::Output& out,
                       typename Operands::I::Offset* ends) override {
    Stretch<Given> rows(operands_, first, out, ends);
    while (!rows.has_ended()) {
      rows.row.choice == Choice::Skip || rows.is_empty() ? rows.give(0) : give_next(accumulator_, rows);
    }
    return rows.size();
  }

 private:
  TaskRowsBy(const Given& operands, ScratchLayout& layout) : operands_(operands), accumulator_(operands, layout) {}

  const Given& operands_;
  Accumulator accumulator_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
