#include "common_products.hpp"

template struct mspgemm::python::CommonProducts<std::int32_t>;
