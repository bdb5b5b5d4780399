#include "trace/containers/streaming.hpp"

#include "trace/ending.hpp"
#include "trace/limits.hpp"

namespace sharecheck::trace {

StreamingContainer::StreamingContainer(Compression compression, Source& source)
    : compression_(compression), source_(source), input_(64 * limits::kib), output_(128 * limits::kib) {}

Bytes StreamingContainer::next(std::uint64_t /*ignored*/) {
    while (!last_.failure) {
        if (unread_.empty()) unread_ = {input_.data(), source_.read(input_)};
        const bool exhausted = unread_.empty();
        if (exhausted && last_.complete) return {};

        // A decoder may hold output back, so it runs even when there is no more input.
        last_ = decode(unread_, output_);
        unread_ = unread_.subspan(last_.taken);
        if (last_.produced != 0) return {output_.data(), last_.produced};
        if (exhausted && !last_.complete && !last_.failure)
            throw Stop(Ending::Kind::cut_off, "the " + std::string(name(compression_)) + " data has no end marker");
    }
    throw Stop(Ending::Kind::corrupt, "the " + std::string(name(compression_)) +
                                          " data does not unpack near file offset " +
                                          std::to_string(source_.consumed() - unread_.size()) + ": " + last_.failure);
}

}  // namespace sharecheck::trace
