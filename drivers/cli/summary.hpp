#pragma once

#include <cstdint>
#include <map>
#include <mspgemm/machine.hpp>
#include <mspgemm/report.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace mspgemm::cli {

/// What a run has to tell, for a person or as JSON.
struct Summary {
  struct Fact {
    /// The JSON key. A person sees it with blanks for its underscores.
    std::string key;
    std::variant<std::uint64_t, double, std::string, bool> value;
  };
  struct Seconds {
    double read = 0;
    double prepare = 0;
    double compute = 0;
  };

  std::vector<Fact> facts;
  std::optional<std::map<int, std::uint64_t>> edges_by_k;
  std::optional<Seconds> seconds;
  std::optional<Report> report;
  std::optional<Machine> machine;

  void add_count(const char* key, std::uint64_t count) { facts.push_back({key, count}); }
  void add_real(const char* key, double real) { facts.push_back({key, real}); }
  void add_text(const char* key, std::string text) { facts.push_back({key, std::move(text)}); }

  std::string as_text() const;
  std::string as_json() const;
};

}  // namespace mspgemm::cli
