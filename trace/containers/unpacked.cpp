// A stream of calls with no packing, as `zstd -d` or `brotli -d` makes of a capture.
#include "trace/containers/decoders.hpp"
#include "trace/limits.hpp"

namespace sharecheck::trace {
namespace {

class UnpackedContainer final : public Container {
public:
    explicit UnpackedContainer(Source& source) : source_(source) {}
    Bytes next(std::uint64_t /*ignored*/) override { return {piece_.data(), source_.read(piece_)}; }

private:
    Source& source_;
    std::vector<std::uint8_t> piece_ = std::vector<std::uint8_t>(128 * limits::kib);
};

}  // namespace

std::unique_ptr<Container> open_unpacked(Source& source) { return std::make_unique<UnpackedContainer>(source); }

}  // namespace sharecheck::trace
