#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <climits>
#include <cmath>
#include <iostream>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/version.hpp>

#include "support/read_flags.hpp"

namespace mspgemm::cli {
namespace {

// CLI11's own conversion reads 010 as octal and lets -1 wrap around.
std::uint64_t to_number(const std::string& flag, const std::string& text, std::uint64_t least, std::uint64_t most) {
  const auto number = impl::parse_unsigned(impl::trim(text));
  if (number && *number >= least && *number <= most) return *number;
  const std::string range = most == UINT64_MAX ? " on" : " to " + std::to_string(most);
  throw CLI::ValidationError(flag, "'" + text + "' is not a whole number from " + std::to_string(least) + range);
}

template <class Number>
CLI::Option* add_number(CLI::App& app, const std::string& flag, Number& target, std::uint64_t least, std::uint64_t most,
                        const std::string& help) {
  const auto set = [=, &target](const std::string& text) {
    target = static_cast<Number>(to_number(flag, text, least, most));
  };
  return app.add_option_function<std::string>(flag, set, help)->type_name("N");
}

/// `names` are in the order of the enumerators, and the first is the default.
template <class Enum>
void add_choice(CLI::App& app, const std::string& flag, Enum& target, const std::vector<std::string>& names,
                const std::string& help) {
  const auto set = [names, &target](const std::string& text) {
    target = static_cast<Enum>(std::find(names.begin(), names.end(), text) - names.begin());
  };
  app.add_option_function<std::string>(flag, set, help + " (default " + names[0] + ")")
      ->check(CLI::IsMember(names))
      ->type_name("");
}

void add_common(CLI::App& app, Arguments& arguments) {
  constexpr int most_threads = 4096;
  add_choice(app, "--algorithm", arguments.options.algorithm,
             {impl::algorithm_names.begin(), impl::algorithm_names.end()},
             "Accumulator; a name implies --method paper");
  add_choice(app, "--phases", arguments.options.phases, {"auto", "1", "2"}, "Phases of each product");
  add_choice(app, "--method", arguments.options.method, {"fast", "paper"}, "Formulation; both give the same answers");
  add_choice(app, "--memory", arguments.options.memory, {"auto", "ddr", "hbm"}, "Where arrays go");
  add_number(app, "--threads", arguments.threads, 1, most_threads, "Threads (default OMP_NUM_THREADS, or all)");
  add_number(app, "--team-size", arguments.options.team_size, 1, impl::largest_team,
             "Threads that share a long mask row");
  add_number(app, "--memory-budget", arguments.options.memory_budget, 1, UINT64_MAX, "Bytes for all accumulators");
  add_number(app, "--seed", arguments.seed, 0, UINT64_MAX, "Seed for sampled sources and for generate (default 1)");
  add_number(app, "--max-dimension", arguments.reading.max_dimension, 1, UINT64_MAX, "Most rows that a file may claim");
  add_number(app, "--max-line-bytes", arguments.reading.max_line_bytes, 1, UINT64_MAX, "Longest line of a file");
  add_number(app, "--max-expanded-bytes", arguments.reading.max_expanded_bytes, 1, UINT64_MAX,
             "Most that compressed input may expand to");
  app.add_flag("--verify", arguments.verify, "Recompute with a plain serial method, and fail on a difference");
  app.add_flag("--json", arguments.json, "Print one JSON object instead of a summary");
  app.set_version_flag("--version", std::string("mspgemm ") + version());
}

void add_read_flags(CLI::App& app, io::ReadOptions& options) {
  for (const ReadFlag& flag : read_flags()) {
    const auto set = [&flag, &options](const std::string& value) {
      try {
        flag.set(options, value);
      } catch (const std::invalid_argument& error) {
        throw CLI::ValidationError(flag.name, error.what());
      }
    };
    if (flag.value != nullptr) {
      app.add_option_function<std::string>(flag.name, set, flag.help)->type_name(flag.value);
    } else {
      app.add_flag_callback(
          flag.name, [set] { set(""); }, flag.help);
    }
  }
}

void add_weights(CLI::App& app, io::ReadOptions& options, const std::string& role) {
  app.add_flag("--weighted", options.weighted, "Take the file's weights as " + role);
  const auto set_column = [&options](const std::string& column) {
    if (column.empty() || impl::parse_integer(column).value_or(1) < 1)
      throw CLI::ValidationError("--weight-column", "'" + column + "' is neither a number from 1 on nor a heading");
    options.weight_column = column;
  };
  app.add_option_function<std::string>("--weight-column", set_column,
                                       "The same, from this column, by number or heading")
      ->type_name("COLUMN");
}

void add_paths(CLI::App& app, Arguments& arguments) {
  app.add_flag("--directed", arguments.directed, "Keep the direction of the edges");
  add_weights(app, arguments.reading, "lengths");
}

void add_betweenness(CLI::App& app, Arguments& arguments) {
  const auto set_count = [&arguments](const std::string& text) {
    if (text != "all") arguments.sources = to_number("--sources", text, 1, UINT64_MAX);
  };
  const auto set_ids = [&arguments](const std::string& list) { arguments.source_ids = list; };
  auto* count = app.add_option_function<std::string>("--sources", set_count, "Sources to sample (default all)")
                    ->type_name("N|all");
  app.add_option_function<std::string>("--source-ids", set_ids, "The sources, by the file's ids or names")
      ->type_name("ID,ID,...")
      ->excludes(count);
  add_number(app, "--batch", arguments.batch, 1, UINT64_MAX, "Most sources in one product (default 512)");
  add_paths(app, arguments);
  const auto set_tolerance = [&arguments](const std::string& text) {
    arguments.tolerance = impl::parse_real(impl::trim(text)).value_or(-1);
    if (!(arguments.tolerance >= 0 && arguments.tolerance < 1))
      throw CLI::ValidationError("--tolerance", "'" + text + "' is not a number from 0 to below 1");
  };
  app.add_option_function<std::string>("--tolerance", set_tolerance,
                                       "Lengths within this share are equal (default 2e-10)")
      ->type_name("T");
  app.add_flag("--normalize", arguments.normalize, "Divide as NetworkX does");
  auto* edges = app.add_flag("--edges", arguments.edges, "Score the edges, not the vertices");
  app.add_flag("--endpoints", arguments.endpoints, "Count a path for its two ends too")->excludes(edges);
}

void add_best(CLI::App& app, Arguments& arguments, const std::string& top_help) {
  const auto set_count = [&arguments](const std::string& text) {
    arguments.best.count = static_cast<std::int64_t>(to_number("--top", text, 1, INT64_MAX));
  };
  const auto set_threshold = [&arguments](const std::string& text) {
    const auto number = arguments.best.threshold = impl::parse_real(impl::trim(text));
    if (!number || std::isnan(*number)) throw CLI::ValidationError("--threshold", "'" + text + "' is not a number");
    arguments.whole_threshold = impl::parse_integer(impl::trim(text));
  };
  app.add_option_function<std::string>("--top", set_count, top_help)->type_name("K");
  app.add_option_function<std::string>("--threshold", set_threshold, "Keep only values above this")->type_name("T");
}

void add_multiply(CLI::App& app, Arguments& arguments) {
  app.add_flag("--complement", arguments.complement, "Keep the entries that M does not have");
  add_choice(app, "--semiring", arguments.semiring,
             {"plus_times", "plus_pair", "plus_first", "plus_second", "min_plus", "max_times", "or_and"}, "Semiring");
  add_best(app, arguments, "Keep only the K largest entries of each row");
  app.add_flag("--smallest", arguments.best.smallest, "Keep the smallest instead, and those below the threshold");
}

/// Of two files, neither is the mask.
void place_operands(Arguments& arguments, bool has_three) {
  auto& [mask, a, b] = arguments.inputs;
  for (std::size_t n = 0; n < (has_three ? 3 : 2); ++n) {
    if (arguments.inputs.at(n).empty())
      throw CLI::ValidationError(std::string("the name of ") + "MAB"[has_three ? n : n + 1] + " is empty");
  }
  if (!has_three) b = std::exchange(a, std::exchange(mask, ""));
  if (mask.empty() && arguments.complement) throw CLI::ValidationError("--complement needs a mask: give M, A and B");
  if (arguments.best.smallest && !arguments.best.count && !arguments.best.threshold)
    throw CLI::ValidationError("--smallest needs --top or --threshold");
}

void add_commands(CLI::App& app, Arguments& arguments) {
  const auto add = [&](Command command, const char* name, const char* help, const std::vector<std::string>& inputs,
                       const char* output) {
    CLI::App* sub = app.add_subcommand(name, help)->callback([&arguments, command] { arguments.command = command; });
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const char* const kind =
          inputs[i] == "M"      ? "The mask. With only two files there is none, and they are A and B."
          : inputs.size() > 1   ? "A Matrix Market file"
          : inputs[i] == "SPEC" ? "rmat:SCALE[:EDGEFACTOR], er:SCALE:DEGREE or mesh:SIDE"
                                : "A file, - for standard input, rmat:SCALE[:EDGEFACTOR], er:SCALE:DEGREE or mesh:SIDE";
      sub->add_option(inputs[i], arguments.inputs.at(i), kind)->required(i < 2)->type_name("");
    }
    if (output != nullptr) {
      sub->add_option_function<std::string>(
             "-o,--output", [&arguments](const std::string& path) { arguments.output = path; }, output)
          ->type_name("FILE")
          ->required(command == Command::Multiply || command == Command::Generate);
    }
    if (inputs.size() == 1 && inputs[0] == "GRAPH") add_read_flags(*sub, arguments.reading);
    add_common(*sub, arguments);
    return sub;
  };
  add(Command::Triangles, "triangles", "Count the triangles of a graph", {"GRAPH"}, "Write each vertex's triangles");
  CLI::App* ktruss = add(Command::Ktruss, "ktruss", "Find the subgraph whose edges lie in k-2 triangles", {"GRAPH"},
                         "Write the truss's edges");
  auto* k = add_number(*ktruss, "-k", arguments.k, 2, INT_MAX, "The k of the truss (default 5)");
  auto* max = ktruss->add_flag("--max", arguments.max, "Take the largest k whose truss has edges")->excludes(k);
  ktruss->add_flag("--all", arguments.all, "Give each edge the largest k whose truss has it")->excludes(k, max);
  add_betweenness(*add(Command::Betweenness, "betweenness", "Compute betweenness centrality", {"GRAPH"},
                       "Write each vertex's score, or each edge's"),
                  arguments);
  CLI::App* closeness =
      add(Command::Closeness, "closeness", "Compute closeness centrality", {"GRAPH"}, "Write each vertex's score");
  add_paths(*closeness, arguments);
  closeness->add_flag("--harmonic", arguments.harmonic, "Add up the reciprocals of the distances instead");
  add_weights(*add(Command::Clustering, "clustering", "Compute clustering coefficients", {"GRAPH"},
                   "Write each vertex's coefficient"),
              arguments.reading, "strengths");
  CLI::App* links = add(Command::Links, "links", "Find the likeliest new links of each vertex, or score given pairs",
                        {"GRAPH"}, "Write the links and their scores");
  add_best(*links, arguments, "The most links of a vertex (default 10, or all with --threshold)");
  add_choice(*links, "--measure", arguments.measure,
             {"adamic_adar", "common_neighbours", "jaccard", "resource_allocation"}, "Score");
  links
      ->add_option_function<std::string>(
          "--pairs", [&arguments](const std::string& path) { arguments.pairs = path; },
          "Score the pairs of this edge list instead, in its order")
      ->type_name("FILE")
      ->excludes("--top", "--threshold");
  add_multiply(*add(Command::Multiply, "multiply", "Compute C = M .* (A*B), or A*B", {"M", "A", "B"},
                    "Write C in Matrix Market form"),
               arguments);
  add(Command::Generate, "generate", "Write a seeded graph", {"SPEC"},
      "Write it here: Matrix Market for .mtx, else an edge list");
  add(Command::Info, "info", "Show the back end, vector path, caches and memory nodes", {}, nullptr);
}

}  // namespace

std::variant<Arguments, int> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Masked sparse matrix products, and graph applications built on them.", "mspgemm");
  add_common(app, arguments);
  add_commands(app, arguments);
  app.require_subcommand(0, 1);
  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) {
      throw CLI::ValidationError(
          "a command is needed: triangles, ktruss, betweenness, closeness, clustering, links, multiply, generate or "
          "info");
    }
    if (arguments.command == Command::Multiply) place_operands(arguments, app.get_subcommands()[0]->count("B") != 0);
    if (!arguments.reading.columns.empty() && arguments.reading.format > io::Format::Edges)
      throw CLI::ValidationError("--columns is only for the format edges");
    if (arguments.pairs == "-" && arguments.inputs[0] == "-")
      throw CLI::ValidationError("GRAPH and --pairs both want standard input");
    if (arguments.json && arguments.output == "-")
      throw CLI::ValidationError("--json and -o - both want standard output");
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    std::cerr << "mspgemm: " << error.what() << " (see --help)\n";
    return status_usage;
  }
  return arguments;
}

}  // namespace mspgemm::cli
