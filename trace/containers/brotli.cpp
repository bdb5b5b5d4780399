// Brotli, as `apitrace repack --brotli` writes it.
#include <brotli/decode.h>

#include <new>

#include "trace/containers/decoders.hpp"
#include "trace/containers/streaming.hpp"

namespace sharecheck::trace {
namespace {

class BrotliContainer final : public StreamingContainer {
public:
    explicit BrotliContainer(Source& source) : StreamingContainer(Compression::brotli, source) {
        if (!state_) throw std::bad_alloc();
    }

private:
    Step decode(Bytes input, std::span<std::uint8_t> output) override {
        if (BrotliDecoderIsFinished(state_.get())) return {.failure = "more data follows its end"};
        const std::uint8_t* from = input.data();
        std::uint8_t* to = output.data();
        std::size_t unread = input.size();
        std::size_t room = output.size();
        const auto result = BrotliDecoderDecompressStream(state_.get(), &unread, &from, &room, &to, nullptr);

        Step step{input.size() - unread, output.size() - room, result == BROTLI_DECODER_RESULT_SUCCESS};
        if (result == BROTLI_DECODER_RESULT_ERROR)
            step.failure = BrotliDecoderErrorString(BrotliDecoderGetErrorCode(state_.get()));
        return step;
    }

    std::unique_ptr<BrotliDecoderState, decltype(&BrotliDecoderDestroyInstance)> state_{
        BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance};
};

}  // namespace

std::unique_ptr<Container> open_brotli(Source& source) { return std::make_unique<BrotliContainer>(source); }

}  // namespace sharecheck::trace
