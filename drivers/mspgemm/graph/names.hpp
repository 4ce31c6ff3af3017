#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace mspgemm::graph {

/// The names of the ids 0, 1, 2 and so on, in the order of their bytes. Copies share them.
class Names {
 public:
  Names() = default;
  /// Throws std::invalid_argument unless the names ascend, and none is empty.
  explicit Names(std::vector<std::string> ascending)
      : names_(std::make_shared<const std::vector<std::string>>(std::move(ascending))) {
    if (std::adjacent_find(names_->begin(), names_->end(), std::greater_equal<>()) != names_->end())
      throw std::invalid_argument("the names must be distinct, and in ascending order");
    if (!empty() && names_->front().empty()) throw std::invalid_argument("a name is empty");
  }

  std::size_t size() const { return names_ ? names_->size() : 0; }
  bool empty() const { return size() == 0; }
  const std::string& operator[](std::size_t id) const { return (*names_)[id]; }

  std::optional<std::size_t> find(std::string_view name) const {
    if (empty()) return std::nullopt;
    const auto found = std::lower_bound(names_->begin(), names_->end(), name);
    if (found == names_->end() || *found != name) return std::nullopt;
    return found - names_->begin();
  }

 private:
  std::shared_ptr<const std::vector<std::string>> names_;
};

}  // namespace mspgemm::graph
