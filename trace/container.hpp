// Unpacks a capture's compression into pieces of the call stream.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "trace/source.hpp"

namespace sharecheck::trace {

enum class Compression : std::uint8_t { none, snappy, gzip, brotli, zstd };
std::string_view name(Compression compression);

class Container {
public:
    virtual ~Container() = default;

    // The next piece, valid until the next call; empty at a clean end. Throws Stop at a cut or at damage, once all
    // that precedes it has been returned. The caller will ignore the next `ignored` bytes, so a piece no longer than
    // that may hold anything.
    virtual Bytes next(std::uint64_t ignored) = 0;
};

// Both judge by the first bytes.
std::optional<Compression> compression_by_magic(Bytes start);
bool is_call_stream(Bytes start);

// Each throws Stop with the reason: the input is recognisably something else, or this build lacks the library.
Compression detect_compression(Source& source);
std::unique_ptr<Container> open_container(Compression compression, Source& source);

}  // namespace sharecheck::trace
