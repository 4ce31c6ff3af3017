#include "rare_products.hpp"

template struct mspgemm::python::RareProducts<std::int32_t>;
