// The loop common to gzip, Brotli and zstd: feed a decoder from the source until it yields something.
#pragma once

#include "trace/container.hpp"

namespace sharecheck::trace {

class StreamingContainer : public Container {
public:
    StreamingContainer(Compression compression, Source& source);
    Bytes next(std::uint64_t ignored) final;

protected:
    struct Step {
        std::size_t taken = 0, produced = 0;
        bool complete = false;          // The data may end here.
        const char* failure = nullptr;  // The library's reason, in static storage.
    };

private:
    virtual Step decode(Bytes input, std::span<std::uint8_t> output) = 0;

    Compression compression_;
    Source& source_;
    std::vector<std::uint8_t> input_, output_;
    Bytes unread_;
    Step last_;
};

}  // namespace sharecheck::trace
