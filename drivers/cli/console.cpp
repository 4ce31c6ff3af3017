#include "console.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <csignal>
#include <mspgemm/io/output_file.hpp>
#include <string_view>

namespace mspgemm::cli {
namespace {

constexpr int ticks_per_second = 2;
constexpr std::string_view erase_line = "\r\x1b[K";

// A timer's signal draws the line, so it goes on while every thread is inside one long kernel.
std::atomic<const char*> current_stage{nullptr};
std::atomic<int> current_percent{-1};
std::atomic<int> ticks{0};
std::atomic<bool> is_shown{false};

void put(std::string_view text) {
  [[maybe_unused]] const auto ignored = write(STDERR_FILENO, text.data(), text.size());
}

void erase() {
  if (is_shown.exchange(false)) put(erase_line);
}

void draw(int /*signal*/) {
  const int seconds = ++ticks / ticks_per_second;
  const char* const stage = current_stage;
  if (stage == nullptr || seconds == 0) return;
  std::array<char, 128> line{};
  char* end = line.data();
  const auto add = [&](std::string_view text) { end = std::copy(text.begin(), text.end(), end); };
  const auto add_number = [&](int number, std::string_view unit) {
    add(", ");
    end = std::to_chars(end, line.data() + line.size(), number).ptr;
    add(unit);
  };
  add(erase_line);
  add(stage);
  if (const int percent = current_percent; percent >= 0) add_number(percent, "%");
  add_number(seconds, " s");
  is_shown = true;
  put({line.data(), static_cast<std::size_t>(end - line.data())});
}

void clean_up_and_die(int signal) {
  io::OutputFile::remove_unfinished();
  erase();
  if (signal == SIGILL) {
    put("mspgemm: this program was built for instructions that this CPU lacks. Build it on this machine.\n");
    _exit(1);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  sigaction(signal, nullptr, &action);
  if (action.sa_handler != SIG_DFL) return;  // As under nohup, a profiler or a sanitizer.
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void start_console() {
  // Those that end a process: from the user, from a batch system whose limit is near, and from a fault.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGUSR1, SIGUSR2, SIGVTALRM, SIGPROF,
                           SIGILL, SIGABRT, SIGSEGV, SIGBUS, SIGFPE})
    handle(signal, clean_up_and_die);
  // A file size limit then fails the write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  if (isatty(STDERR_FILENO) == 0) return handle(SIGALRM, clean_up_and_die);
  handle(SIGALRM, draw);
  const timeval tick{0, 1000000 / ticks_per_second};
  const itimerval timer{tick, tick};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void show_stage(const char* stage) {
  current_percent = -1;
  current_stage = stage;
}

void show_progress(double share) { current_percent = static_cast<int>(100 * share); }

void end_progress() {
  current_stage = nullptr;
  erase();
}

void say(const std::string& message) {
  erase();
  put("mspgemm: " + message + "\n");
}

}  // namespace mspgemm::cli
