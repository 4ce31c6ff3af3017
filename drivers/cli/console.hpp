#pragma once

#include <string>

namespace mspgemm::cli {

/// Makes signals remove a half-written file, and, if standard error is a terminal, shows there what a long run is
/// doing.
void start_console();

/// `stage` must be a literal.
void show_stage(const char* stage);
void show_progress(double share);
/// Erases the progress line and shows no more.
void end_progress();

/// One line on standard error, after "mspgemm: ".
void say(const std::string& message);

}  // namespace mspgemm::cli
