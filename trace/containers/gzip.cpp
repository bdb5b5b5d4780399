// gzip, of one member or several.
#define ZLIB_CONST
#include <zlib.h>

#include <new>

#include "trace/containers/decoders.hpp"
#include "trace/containers/streaming.hpp"

namespace sharecheck::trace {
namespace {

class GzipContainer final : public StreamingContainer {
public:
    explicit GzipContainer(Source& source) : StreamingContainer(Compression::gzip, source) {
        constexpr int expect_gzip_header = 16;
        if (inflateInit2(&stream_, MAX_WBITS + expect_gzip_header) != Z_OK) throw std::bad_alloc();
    }
    GzipContainer(const GzipContainer&) = delete;
    GzipContainer& operator=(const GzipContainer&) = delete;
    ~GzipContainer() override { inflateEnd(&stream_); }

private:
    Step decode(Bytes input, std::span<std::uint8_t> output) override {
        stream_.next_in = input.data();
        stream_.avail_in = static_cast<uInt>(input.size());
        stream_.next_out = output.data();
        stream_.avail_out = static_cast<uInt>(output.size());
        const int result = inflate(&stream_, Z_NO_FLUSH);

        Step step{input.size() - stream_.avail_in, output.size() - stream_.avail_out, result == Z_STREAM_END};
        if (step.complete)
            inflateReset(&stream_);
        else if (result != Z_OK && result != Z_BUF_ERROR)
            step.failure = stream_.msg ? stream_.msg : zError(result);
        return step;
    }

    z_stream stream_{};
};

}  // namespace

std::unique_ptr<Container> open_gzip(Source& source) { return std::make_unique<GzipContainer>(source); }

}  // namespace sharecheck::trace
