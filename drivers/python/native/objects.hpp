#pragma once

#include <nanobind/nanobind.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace mspgemm::python {

/// Numbers Python's objects as they first appear, as a dict would. Nearly all of a dict's time on a long column goes to
/// waiting for the object, its slot and the key there, so this fetches each of those for a batch at once.
class ObjectNumbering {
 public:
  /// One object of each number.
  nanobind::list distinct;

  /// The items are those of a NumPy array, where null stands for None. An object's own methods could replace them.
  void number(PyObject* const* items, std::size_t size, std::int64_t* numbers) {
    constexpr std::size_t batch = 64;
    const auto item = [&](std::size_t n) { return nanobind::borrow(items[n] != nullptr ? items[n] : Py_None); };
    for (std::size_t first = 0; first < size; first += batch) {
      const std::size_t count = std::min(batch, size - first);
      if (2 * (distinct.size() + count) > slots_.size()) grow();
      std::array<Py_hash_t, batch> hashes;
      for (std::size_t n = 0; n < count; ++n) {
        if (const PyObject* const soon = items[std::min(first + batch + n, size - 1)]) fetch(soon);
        if ((hashes[n] = PyObject_Hash(item(first + n).ptr())) == -1) throw nanobind::python_error();
        __builtin_prefetch(&slots_[home_of(hashes[n])]);
      }
      for (std::size_t n = 0; n < count; ++n) {
        if (const PyObject* const key = slots_[home_of(hashes[n])].key) fetch(key);
      }
      for (std::size_t n = 0; n < count; ++n) numbers[first + n] = number_of(item(first + n).ptr(), hashes[n]);
    }
  }

 private:
  struct Slot {
    PyObject* key;
    Py_hash_t hash;
    std::int64_t number;
  };

  /// A short string's text follows its header.
  static void fetch(const PyObject* object) {
    __builtin_prefetch(object);
    __builtin_prefetch(reinterpret_cast<const char*>(object) + 56);
  }

  std::size_t home_of(Py_hash_t hash) const { return static_cast<std::uint64_t>(hash) * 0x9e3779b97f4a7c15 >> shift_; }
  std::size_t after(std::size_t s) const { return (s + 1) & (slots_.size() - 1); }

  std::int64_t number_of(PyObject* object, Py_hash_t hash) {
    std::size_t s = home_of(hash);
    for (; slots_[s].key != nullptr; s = after(s)) {
      const int is_equal = slots_[s].hash == hash ? PyObject_RichCompareBool(slots_[s].key, object, Py_EQ) : 0;
      if (is_equal < 0) throw nanobind::python_error();
      if (is_equal != 0) return slots_[s].number;
    }
    slots_[s] = {object, hash, static_cast<std::int64_t>(distinct.size())};
    distinct.append(nanobind::handle(object));
    return slots_[s].number;
  }

  void grow() {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    --shift_;
    for (const Slot& slot : old) {
      if (slot.key == nullptr) continue;
      std::size_t s = home_of(slot.hash);
      while (slots_[s].key != nullptr) s = after(s);
      slots_[s] = slot;
    }
  }

  unsigned shift_ = 64 - 10;
  std::vector<Slot> slots_ = std::vector<Slot>(1024);
};

}  // namespace mspgemm::python
