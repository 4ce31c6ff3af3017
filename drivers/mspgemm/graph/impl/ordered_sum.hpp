#pragma once

#include <map>
#include <mspgemm/graph/impl/score_sheet.hpp>
#include <mspgemm/graph/options.hpp>
#include <mutex>

namespace mspgemm::impl {

/// Adds up the groups' scores in their own order, whichever thread ends first, so the rounding is always the same.
class OrderedSum {
 public:
  OrderedSum(std::size_t slots, std::size_t groups, const graph::Options& options)
      : total_(slots), groups_(groups), options_(options) {
    if (groups == 0 && options.progress) options.progress(1);
  }

  void add(std::size_t group, Scores scores) {
    const std::lock_guard<std::mutex> lock(mutex_);
    waiting_.emplace(group, std::move(scores));
    for (auto next = waiting_.begin(); next != waiting_.end() && next->first == added_;
         next = waiting_.erase(next), ++added_) {
      next->second.add_to(total_);
    }
    if (options_.progress) options_.progress(static_cast<double>(added_) / static_cast<double>(groups_));
  }

  std::vector<double> take_total() { return std::move(total_); }

 private:
  std::vector<double> total_;
  std::size_t groups_;
  const graph::Options& options_;
  std::mutex mutex_;
  std::map<std::size_t, Scores> waiting_;
  std::size_t added_ = 0;
};

}  // namespace mspgemm::impl
