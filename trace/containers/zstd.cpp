// zstd. The seekable form is ordinary frames and then an index in a skippable frame, so one decoder reads both.
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

#include "trace/containers/decoders.hpp"
#include "trace/containers/streaming.hpp"
#include "trace/ending.hpp"
#include "trace/limits.hpp"
#include "trace/other_formats.hpp"

namespace sharecheck::trace {
namespace {

class ZstdContainer final : public StreamingContainer {
public:
    explicit ZstdContainer(Source& source) : StreamingContainer(Compression::zstd, source) {
        if (!context_) throw std::bad_alloc();
        ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, limits::window_bits);
    }

private:
    Step decode(Bytes input, std::span<std::uint8_t> output) override {
        ZSTD_inBuffer from{input.data(), input.size(), 0};
        ZSTD_outBuffer to{output.data(), output.size(), 0};
        const std::size_t result = ZSTD_decompressStream(context_.get(), &to, &from);
        if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge)
            throw Stop(Ending::Kind::refused, describe_large_window(Compression::zstd));
        return {from.pos, to.pos, result == 0, ZSTD_isError(result) ? ZSTD_getErrorName(result) : nullptr};
    }

    std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

}  // namespace

std::unique_ptr<Container> open_zstd(Source& source) { return std::make_unique<ZstdContainer>(source); }

}  // namespace sharecheck::trace
