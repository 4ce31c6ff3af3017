#include "summary.hpp"

#include <algorithm>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <sstream>

namespace mspgemm::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string in_units(std::size_t bytes) {
  auto amount = static_cast<double>(bytes) / 1024;
  const char* unit = "KMGT";
  for (; amount >= 1000 && unit[1] != 0; ++unit) amount /= 1024;
  std::ostringstream text;
  text << std::setprecision(3) << amount << ' ' << *unit << "iB";
  return text.str();
}

std::ostream& start_line(std::ostream& out, std::string label) {
  constexpr int label_width = 17;
  std::replace(label.begin(), label.end(), '_', ' ');
  if (label == "gflops") label = "GFLOPS";
  if (label == "mteps") label = "MTEPS";
  return out << std::left << std::setw(label_width) << label;
}

void print(std::ostream& out, const Report& report) {
  const char* separator = "";
  start_line(out, "rows by");
  for (const auto& [name, share] : report.accumulators)
    out << std::exchange(separator, ", ") << name << ' ' << share.rows;
  out << (report.accumulators.empty() ? "none\n" : "\n");
  if (report.memory.empty()) return;
  separator = "";
  start_line(out, "memory");
  for (const auto& [part, residence] : report.memory) {
    out << std::exchange(separator, ", ") << part << ' ' << in_units(residence.ddr_bytes) << " in DDR";
    if (residence.hbm_bytes != 0) out << " and " << in_units(residence.hbm_bytes) << " in HBM";
  }
  out << '\n';
}

void print(std::ostream& out, const Machine& machine) {
  for (const Cache& cache : machine.caches) {
    start_line(out, "L" + std::to_string(cache.level) + " cache")
        << in_units(cache.bytes) << " for " << cache.threads << (cache.threads == 1 ? " thread\n" : " threads\n");
  }
  for (const MemoryNode& node : machine.memory_nodes) {
    start_line(out, "memory node " + std::to_string(node.index))
        << kind_name(node.kind) << ", " << in_units(node.bytes) << '\n';
  }
}

Json to_json(const Report& report) {
  Json json = {{"products", report.products},
               {"phases", report.phases},
               {"workers", report.workers},
               {"team_size", report.team_size},
               {"shared_rows", report.shared_rows},
               {"bounded_rows", report.bounded_rows},
               {"transposed", report.transposed},
               {"hub_columns", report.hub_columns},
               {"budget_bytes", report.budget_bytes},
               {"workspace_bytes", report.workspace_bytes},
               {"simd", report.simd},
               {"accumulators", Json::object()},
               {"memory", Json::object()}};
  for (const auto& [name, share] : report.accumulators)
    json["accumulators"][name] = {{"rows", share.rows}, {"products", share.products}};
  for (const auto& [part, residence] : report.memory)
    json["memory"][part] = {{"ddr", residence.ddr_bytes}, {"hbm", residence.hbm_bytes}};
  return json;
}

}  // namespace

std::string Summary::as_text() const {
  std::ostringstream out;
  out << std::boolalpha;
  for (const Fact& fact : facts) {
    std::visit([&](const auto& value) { start_line(out, fact.key) << value << '\n'; }, fact.value);
  }
  if (edges_by_k) {
    for (const auto& [k, edges] : *edges_by_k)
      start_line(out, "edges with k " + std::to_string(k) + " ") << edges << '\n';
  }
  if (report) print(out, *report);
  if (machine) print(out, *machine);
  if (seconds) {
    start_line(out, "seconds") << std::fixed << std::setprecision(3) << "read " << seconds->read << ", prepare "
                               << seconds->prepare << ", compute " << seconds->compute << '\n';
  }
  return out.str();
}

std::string Summary::as_json() const {
  Json json = Json::object();
  for (const Fact& fact : facts) std::visit([&](const auto& value) { json[fact.key] = value; }, fact.value);
  if (edges_by_k) {
    Json& counts = json["edges_by_k"] = Json::object();
    for (const auto& [k, edges] : *edges_by_k) counts[std::to_string(k)] = edges;
  }
  if (seconds)
    json["seconds"] = {{"read", seconds->read}, {"prepare", seconds->prepare}, {"compute", seconds->compute}};
  if (report) json["report"] = to_json(*report);
  if (machine) {
    json["caches"] = Json::array();
    json["memory_nodes"] = Json::array();
    for (const Cache& cache : machine->caches)
      json["caches"].push_back({{"level", cache.level}, {"bytes", cache.bytes}, {"threads", cache.threads}});
    for (const MemoryNode& node : machine->memory_nodes)
      json["memory_nodes"].push_back({{"index", node.index}, {"kind", kind_name(node.kind)}, {"bytes", node.bytes}});
  }
  return json.dump() + '\n';
}

}  // namespace mspgemm::cli
