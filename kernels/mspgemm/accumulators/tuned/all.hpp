#pragma once

// CMake keeps this list up to date.
#include <mspgemm/accumulators/tuned/compare.hpp>
#include <mspgemm/accumulators/tuned/cost.hpp>
#include <mspgemm/accumulators/tuned/dense.hpp>
#include <mspgemm/accumulators/tuned/dense_block.hpp>
#include <mspgemm/accumulators/tuned/dot.hpp>
#include <mspgemm/accumulators/tuned/filter.hpp>
#include <mspgemm/accumulators/tuned/hash.hpp>
#include <mspgemm/accumulators/tuned/hubs.hpp>
#include <mspgemm/accumulators/tuned/join.hpp>
#include <mspgemm/accumulators/tuned/mask_slots.hpp>
#include <mspgemm/accumulators/tuned/pull.hpp>
#include <mspgemm/accumulators/tuned/rank.hpp>
#include <mspgemm/accumulators/tuned/registers.hpp>
#include <mspgemm/accumulators/tuned/runs.hpp>
#include <mspgemm/accumulators/tuned/search.hpp>
#include <mspgemm/accumulators/tuned/seek.hpp>
#include <mspgemm/accumulators/tuned/set_matcher.hpp>
#include <mspgemm/accumulators/tuned/stencil.hpp>
#include <mspgemm/accumulators/tuned/sweep.hpp>
#include <mspgemm/accumulators/tuned/vector_stream.hpp>
