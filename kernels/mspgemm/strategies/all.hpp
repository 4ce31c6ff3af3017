#pragma once

// CMake keeps this list up to date.
#include <mspgemm/strategies/bounds.hpp>
#include <mspgemm/strategies/mirror.hpp>
#include <mspgemm/strategies/reach.hpp>
#include <mspgemm/strategies/scan.hpp>
#include <mspgemm/strategies/strategy.hpp>
