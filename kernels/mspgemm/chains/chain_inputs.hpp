#pragma once

#include <mspgemm/chains/factor.hpp>
#include <mspgemm/sparse/input_matrices.hpp>

namespace mspgemm::impl {

/// The two or three factors of a chain, and any C that it is computed into, brought to the form that it expects. Rows
/// stay in their order, and a repeated entry stays two terms.
template <class I, class T>
class ChainInputs {
 public:
  template <class Operand>
  void add(const Executor& executor, const char* name, const Operand& operand) {
    links_.push_back({{executor, name, outline_of(stored(operand))}, block_of(operand), turns(operand)});
  }
  template <class Matrix>
  void add_result(const Executor& executor, const Matrix& C) {
    result_.emplace(executor, "C", outline_of(C));
  }

  /// Goes on to matrices of the same patterns. `c` is null, or points to C.
  template <class Result, class... Operands>
  void point_at(const Result* c, const Operands&... operands) {
    if (c != nullptr) result_->point_at(outline_of(*c));
    auto link = links_.begin();
    const auto point = [&](const auto& matrix) {
      link->input.point_at(outline_of(matrix));
      link->values = matrix.values.data();
      link++->is_overwritten = c != nullptr && share_values(matrix, *c);
    };
    (point(stored(operands)), ...);
  }

  /// Checks them if asked to, and gives each by rows. Under a C, rows of the last of over `searched` entries get
  /// sorted.
  void prepare(const Executor& executor, Inputs inputs, std::size_t searched) {
    bool is_last_sorted = true;
    for (Link& link : links_) {
      is_last_sorted =
          inputs == Inputs::Trusted || link.input.check(executor, false) == RowOrder::Sorted || link.is_turned;
      if (link.is_turned) link.input.turn(executor, true);
      link.longest_row = longest_row_of<I>(executor, link.input.structure);
    }
    if (!result_) return;
    Structure<I>& c = result_->structure;
    Structure<I>& last = links_.back().input.structure;
    if (inputs == Inputs::Check) check_result_pattern(executor, "C", c.pattern());
    longest_result_row = longest_row_of<I>(executor, c);
    if (are_mostly_unused(c.columns, c.size + last.size)) drop_unused_columns(executor, last, c);
    if (is_last_sorted || links_.back().longest_row <= searched) return;
    const Structure<I> turned = transpose_with_sources(executor, last.pattern(), true);
    const Transpose<I> back =
        transpose(executor, turned.pattern(), {turned.sources.data(), sizeof(typename I::Offset)});
    last = back;
    last.sources = Array<typename I::Offset>(back.values);
  }

  std::size_t longest_result_row = 0;
  /// It does not exist for a new matrix.
  Pattern<I> result() const { return result_ ? result_->structure.pattern() : Pattern<I>(); }

  /// First, middle and last, whose values are where the caller has them.
  std::array<Factor<I, T>, 3> factors() const {
    return {factor_of(links_.front()), links_.size() == 3 ? factor_of(links_[1]) : Factor<I, T>(),
            factor_of(links_.back())};
  }

  /// The same with the values in order, but for those of the first. Values that C shares are among the `copies` too.
  std::array<Factor<I, T>, 3> factors(const Executor& executor, std::array<Array<T>, 3>& copies) const {
    auto all = factors();
    for (std::size_t n = 0; n < links_.size(); ++n) {
      Factor<I, T>& factor = n + 1 == links_.size() ? all.back() : all[n];
      if (!links_[n].is_overwritten && (n == 0 || factor.sources == nullptr)) continue;
      copies[n] = {"mspgemm::operand::values", factor.size * factor.area()};
      executor.each("mspgemm::operand::gather", factor.size, [factor, copy = copies[n].data()](std::size_t p) {
        T* to = copy + p * factor.area();
        for (std::size_t r = 0; r < factor.height; ++r) {
          for (std::size_t c = 0; c < factor.width; ++c) *to++ = factor.at(p, r, c);
        }
      });
      factor.values = copies[n].data();
      factor.sources = nullptr;
      factor.is_turned = false;
    }
    return all;
  }

 private:
  struct Link {
    InputMatrix<I> input;
    Shape block;
    bool is_turned;
    const T* values = nullptr;
    bool is_overwritten = false;
    std::size_t longest_row = 0;
  };

  static Factor<I, T> factor_of(const Link& link) {
    return {
        link.input.structure, static_cast<std::size_t>(link.block.rows), static_cast<std::size_t>(link.block.columns),
        link.values,          link.input.structure.sources.data(),       link.is_turned,
        link.longest_row};
  }

  std::vector<Link> links_;
  std::optional<InputMatrix<I>> result_;
};

}  // namespace mspgemm::impl
