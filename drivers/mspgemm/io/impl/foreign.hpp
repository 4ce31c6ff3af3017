#pragma once

// The formats that we do not read. Each function gives the cause for a refusal, with a way to convert the file.

#include <mspgemm/io/impl/head.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace mspgemm::impl {

std::optional<std::string> foreign_binary(std::string_view bytes);
std::optional<std::string> foreign_text(const Head& head);

}  // namespace mspgemm::impl
