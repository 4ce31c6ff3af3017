#pragma once

// For programs that include it. `Path::Portable` needs no header of its own.

#include <mspgemm/masked_spgemm.hpp>
