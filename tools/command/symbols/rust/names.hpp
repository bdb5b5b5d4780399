// Gives a symbol of rustc as Rust's own backtraces spell it, without hashes. Any thread may call these.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sharecheck {

// Each is empty for a symbol that is not of its scheme, or is malformed.
// The scheme that looks like C++ and ends in a hash: _ZN3app4main17h0123456789abcdefE.
std::optional<std::string> legacy_rust_name(std::string_view symbol);
// The scheme of -C symbol-mangling-version=v0: _RNvCs1234_3app4main.
std::optional<std::string> v0_rust_name(std::string_view symbol);

inline std::optional<std::string> rust_name(std::string_view symbol) {
    return symbol.starts_with("_R") ? v0_rust_name(symbol) : legacy_rust_name(symbol);
}

}  // namespace sharecheck
