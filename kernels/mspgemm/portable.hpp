#pragma once

// For a file whose calls get `Path::Portable` in options that another file has set: it compiles the general path for
// host spaces here too.

#include <mspgemm/masked_spgemm.hpp>

static_assert(mspgemm::impl::PathOption(mspgemm::Path::Portable) == mspgemm::Path::Portable);
