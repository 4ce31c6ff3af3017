// Benchmarks that look for cliffs: how each call grows on the hostile shapes, and single trusses beside all of them.

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <mspgemm/io/write.hpp>
#include <set>

#include "hostile_calls.hpp"
#include "record.hpp"
#include "runners.hpp"

namespace mspgemm::perf {
namespace {

/// The greatest of some ratios, and where it was.
struct Worst {
  void add(double own, const std::string& where) {
    if (own > ratio) *this = {own, where};
  }
  double ratio = 0;
  std::string place;
};

/// Runs the mspgemm program beside this one. It gets one thread, since it inherits this thread's one core.
void run_command(std::vector<std::string> words) {
  words.insert(words.begin(), std::filesystem::read_symlink("/proc/self/exe").replace_filename("mspgemm"));
  words.insert(words.end(), {"--threads", "1", "-o", "/dev/null"});
  std::vector<char*> arguments(words.size() + 1);
  std::transform(words.begin(), words.end(), arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  int status = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0 || waitpid(child, &status, 0) < 0 || status != 0)
    throw std::runtime_error("could not run " + words[0] + " " + words[1]);
}

/// A file for a command to read. It goes with the last copy of this.
template <class Write>
std::shared_ptr<const std::string> input_file(const Settings& settings, const Write& write) {
  static int count = 0;
  const auto remove = [](const std::string* path) {
    std::remove(path->c_str());
    delete path;
  };
  std::shared_ptr<const std::string> path(new std::string(settings.out + "/shape-" + std::to_string(++count)), remove);
  io::OutputFile file(*path);
  write(file);
  return path;
}

std::vector<hostile::Call> calls_and_commands(const Settings& settings, const hostile::Product& product) {
  const hostile::Operands in = hostile::operands_of(product);
  std::vector<hostile::Call> calls = hostile::product_calls(in);
  calls.push_back(
      {"product on the general path", [runner = our_general_product({"", in.M, in.A, in.B})] { runner.run(); }});
  const auto save = [&](const RealMatrix& matrix) {
    return input_file(settings, [&](io::OutputFile& file) { io::write_matrix(file, matrix); });
  };
  calls.push_back({"mspgemm multiply", [m = save(in.M), a = save(in.A), b = save(in.B)] {
                     run_command({"multiply", *m, *a, *b});
                   }});
  return calls;
}

std::vector<hostile::Call> calls_and_commands(const Settings& settings, const hostile::Graph& shape) {
  std::vector<hostile::Call> calls = hostile::graph_calls(shape);
  const auto path = input_file(settings, [&](auto& file) { io::write_edges(file, hostile::graph_of(shape.edges)); });
  const std::vector<std::vector<std::string>> commands = {
      {"triangles"},
      {"ktruss", "-k", std::to_string(shape.k)},
      {"ktruss", "--max"},
      {"ktruss", "--all"},
      {"betweenness", "--sources", std::to_string(hostile::betweenness_sources)}};
  for (std::vector<std::string> words : commands) {
    const std::string name = "mspgemm " + words[0] + (words.size() > 1 ? " " + words[1] : "");
    words.push_back(*path);
    calls.push_back({name, [path, words] { run_command(words); }});
  }
  return calls;
}

Runner unchecked(const std::string& name, const std::function<void()>& run) {
  return {name,
          [run] {
            run();
            return outcome_of({});
          },
          false};
}

Rules without_dropping(const Settings& settings) {
  Rules rules = settings.rules();
  rules.outpaced = INFINITY;
  return rules;
}

}  // namespace

void run_shapes(const Settings& settings) {
  Record record(settings, "shapes");
  Worst worst;
  const auto grow = [&](const auto& small, const auto& large) {
    for (std::size_t s = 0; s < small.size(); ++s) {
      const std::array calls = {calls_and_commands(settings, small[s]), calls_and_commands(settings, large[s])};
      for (std::size_t c = 0; c < calls[0].size(); ++c) {
        const std::string& call = calls[0][c].name;
        const auto laps = race({unchecked("small", calls[0][c].run), unchecked("large", calls[1][c].run)},
                               without_dropping(settings));
        record.add(call, small[s].name, 0, laps);
        const double growth = laps[1].seconds / laps[0].seconds;
        std::printf("%-23s %-38s %8.2f ms %9.2f ms %6.1f times\n", small[s].name.c_str(), call.c_str(),
                    1e3 * laps[0].seconds, 1e3 * laps[1].seconds, growth);
        worst.add(growth, small[s].name + ": " + call);
      }
    }
  };
  grow(hostile::products(settings.size), hostile::products(10 * settings.size));
  grow(hostile::graphs(settings.size), hostile::graphs(10 * settings.size));
  std::printf("\nAt ten times the size, the most that a time grew was %.1f times (%s).\n", worst.ratio,
              worst.place.c_str());
}

void run_trusses(const Settings& settings) {
  Record record(settings, "trusses");
  Worst worst;
  const auto compare = [&](const std::string& name, const graph::Graph& graph) {
    const int top = graph::max_truss(graph::Space(), graph).k;
    Runners runners{our_truss_numbers(graph, {"all", {}}), our_max_truss(graph, {"max", {}})};
    for (const int k : std::set{3, 4, 5, std::max(top / 4, 3), std::max(top / 2, 3), std::max(top, 3), top + 1})
      runners.push_back(our_ktruss(graph, std::max(k, 2), {"k=" + std::to_string(k), {}}));
    for (Runner& runner : runners) runner.is_checked = false;
    const auto laps = race(runners, without_dropping(settings));
    record.add("trusses", name, 0, laps);
    std::printf("%-24s all %8.2f ms;", name.substr(0, 24).c_str(), 1e3 * laps[0].seconds);
    for (auto lap = laps.begin() + 1; lap != laps.end(); ++lap) {
      std::printf(" %s %.2f", lap->name.c_str(), lap->seconds / laps[0].seconds);
      worst.add(lap->seconds / laps[0].seconds, name + ": " + lap->name);
    }
    std::printf("\n");
  };
  const GraphShelf shelf(settings.graphs, settings.seed);
  std::vector<std::string> inputs = settings.inputs;
  if (inputs.empty()) {
    for (const hostile::Graph& shape : hostile::graphs(settings.size))
      compare(shape.name, hostile::graph_of(shape.edges));
    const std::uint64_t side = hostile::side_of(100 * settings.size);
    compare("clique", hostile::graph_of(hostile::with_block({}, 0, 0, side)));
    compare("clique beside a cascade",
            hostile::graph_of(hostile::with_block(hostile::graphs(settings.size)[1].edges, 0, 0, side / 2)));
    inputs = shelf.names();
    inputs.insert(inputs.end(), {"rmat:16", "mesh:40", "er:17:16"});
  }
  for (const std::string& input : inputs) {
    if (const auto graph = shelf.find(input)) compare(input, *graph);
  }
  std::printf("\nOver the time of all truss numbers, the most was %.2f (%s).\n", worst.ratio, worst.place.c_str());
}

}  // namespace mspgemm::perf
