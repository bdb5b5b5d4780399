#include "tools/command/symbols/demangle.hpp"

#include <cxxabi.h>

#include <cstdlib>
#include <memory>

#include "tools/command/symbols/rust/names.hpp"

namespace sharecheck {

std::string demangle(std::string_view symbol) {
    // Drops a symbol's version and the suffix of an optimised clone.
    std::string name(symbol.substr(0, symbol.find_first_of("@.", 1)));
    if (!name.starts_with("_Z")) return name;
    const std::unique_ptr<char, decltype(&std::free)> plain(
        abi::__cxa_demangle(name.c_str(), nullptr, nullptr, nullptr), std::free);
    if (plain) name = plain.get();
    // The frame's file says as much, in less room.
    constexpr std::string_view unnamed = "(anonymous namespace)::";
    for (std::size_t at = name.find(unnamed); at != std::string::npos; at = name.find(unnamed, at))
        name.erase(at, unnamed.size());
    return name;
}

void set_function(Frame& frame, std::string_view symbol) {
    const std::optional<std::string> rust = rust_name(symbol);
    frame.function = rust ? *rust : demangle(symbol);
    frame.symbol = rust ? demangle(symbol) : "";
}

}  // namespace sharecheck
