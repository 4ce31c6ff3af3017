#pragma once

// CMake keeps this list up to date.
#include <mspgemm/accumulators/paper/explicit_complement.hpp>
#include <mspgemm/accumulators/paper/hash.hpp>
#include <mspgemm/accumulators/paper/heap.hpp>
#include <mspgemm/accumulators/paper/inner.hpp>
#include <mspgemm/accumulators/paper/mca.hpp>
#include <mspgemm/accumulators/paper/msa.hpp>
#include <mspgemm/accumulators/paper/spgevm.hpp>
