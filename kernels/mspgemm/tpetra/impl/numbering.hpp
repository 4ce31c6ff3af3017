#pragma once

#include <Teuchos_RCP.hpp>
#include <unordered_map>
#include <vector>

namespace mspgemm::impl {

/// Local numbers for global ids. Those of a Tpetra map keep theirs, and others may follow.
template <class Map>
class Numbering {
 public:
  using Global = typename Map::global_ordinal_type;
  using Ordinal = typename Map::local_ordinal_type;

  Numbering() = default;
  explicit Numbering(const Teuchos::RCP<const Map>& map) : map_(map), mapped_(map->getMyGlobalIndices().extent(0)) {}

  const Teuchos::RCP<const Map>& map() const { return map_; }
  std::size_t size() const { return mapped_ + added_.size(); }
  Global id(std::size_t number) const {
    return number < mapped_ ? map_->getGlobalElement(static_cast<Ordinal>(number)) : added_[number - mapped_];
  }

  /// Negative if the id has none.
  Ordinal find(Global id) const {
    const Ordinal number = map_->getLocalElement(id);
    if (number >= 0 || added_.empty()) return number;
    const auto found = numbers_.find(id);
    return found != numbers_.end() ? found->second : -1;
  }

  Ordinal find_or_add(Global id) {
    if (const Ordinal number = find(id); number >= 0) return number;
    const auto number = static_cast<Ordinal>(size());
    added_.push_back(id);
    return numbers_[id] = number;
  }

 private:
  Teuchos::RCP<const Map> map_;
  std::size_t mapped_ = 0;
  std::vector<Global> added_;
  std::unordered_map<Global, Ordinal> numbers_;
};

}  // namespace mspgemm::impl
