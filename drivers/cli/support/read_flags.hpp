#pragma once

// The flags that say how a graph's file is read, for every program that reads one.

#include <mspgemm/io/read_options.hpp>
#include <string>
#include <vector>

namespace mspgemm::cli {

struct ReadFlag {
  const char* name;
  /// What the help calls its value; null if it takes none.
  const char* value;
  const char* help;
  /// Throws std::invalid_argument for a bad value.
  void (*set)(io::ReadOptions& options, const std::string& value);
};

const std::vector<ReadFlag>& read_flags();

/// The items of a list with commas, which may be in quotes as in CSV. Throws std::invalid_argument for a bad quote.
std::vector<std::string> split_list(const std::string& list);

}  // namespace mspgemm::cli
