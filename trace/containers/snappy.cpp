// apitrace's own framing of Snappy: "at", then blocks that each follow their 32-bit length.
// Unpacking is most of the work on a capture with large uploads, so other threads unpack the next few blocks.
#include <snappy-sinksource.h>
#include <snappy.h>

#include <array>
#include <deque>

#include "trace/containers/decoders.hpp"
#include "trace/containers/task_queue.hpp"
#include "trace/ending.hpp"
#include "trace/limits.hpp"

namespace sharecheck::trace {
namespace {

// Its buffers only grow, and serve later chunks too.
struct Chunk {
    std::uint64_t offset = 0;
    std::vector<std::uint8_t> packed, unpacked;
    std::size_t packed_size = 0, size = 0;
    bool cut = false;

    const char* packed_text() const { return reinterpret_cast<const char*>(packed.data()); }
    std::string name() const { return "the Snappy chunk at file offset " + std::to_string(offset); }
    [[noreturn]] void corrupt(const std::string& how) const { throw Stop(Ending::Kind::corrupt, name() + " " + how); }
    [[noreturn]] void cut_off() const { throw Stop(Ending::Kind::cut_off, name() + " is incomplete"); }

    void unpack() {
        char* into = reinterpret_cast<char*>(unpacked.data());
        if (cut) {
            snappy::ByteArraySource from(packed_text(), packed_size);
            snappy::UncheckedByteArraySink to(into);
            // The count that snappy 1.1.9 returns is too high when the block overruns its stated size.
            snappy::UncompressAsMuchAsPossible(&from, &to);
            size = static_cast<std::size_t>(to.CurrentDestination() - into);
        } else if (!snappy::RawUncompress(packed_text(), packed_size, into)) {
            corrupt("does not unpack");
        }
    }
};

void grow(std::vector<std::uint8_t>& buffer, std::size_t size) {
    if (buffer.size() < size) buffer.resize(size);
}

class SnappyContainer final : public Container {
public:
    explicit SnappyContainer(Source& source) : source_(source) {
        std::array<std::uint8_t, 2> magic{};
        source_.read(magic);
    }

    Bytes next(std::uint64_t ignored) override {
        for (;;) {
            if (present_) spare_ = std::move(present_);
            read_ahead(ignored);
            if (ahead_.empty()) break;
            Pending first = std::move(ahead_.front());
            ahead_.pop_front();
            bytes_ahead_ -= first.stated_size;
            if (first.unpacked.valid()) tasks_.await(first.unpacked);
            present_ = std::move(first.chunk);
            if (present_->size != 0) return {present_->unpacked.data(), present_->size};
        }
        if (failure_) std::rethrow_exception(failure_);
        return {};
    }

private:
    static constexpr std::size_t most_chunks_ahead = 4, most_bytes_ahead = 4 * limits::mib;
    static constexpr std::size_t worth_a_thread = 64 * limits::kib;

    struct Pending {
        std::unique_ptr<Chunk> chunk;
        std::size_t stated_size = 0;
        std::future<void> unpacked;  // Empty for a chunk that the caller will ignore.
    };

    void read_ahead(std::uint64_t ignored) {
        while (!ended_ && ahead_.size() < most_chunks_ahead && bytes_ahead_ < most_bytes_ahead) {
            try {
                ended_ = !read_chunk(ignored);
            } catch (const Stop&) {
                ended_ = true;
                failure_ = std::current_exception();
            }
        }
    }

    // Returns false at a clean end.
    bool read_chunk(std::uint64_t ignored) {
        std::unique_ptr<Chunk> owner = spare_ ? std::move(spare_) : std::make_unique<Chunk>();
        Chunk& chunk = *owner;
        chunk.offset = source_.consumed();
        std::array<std::uint8_t, 4> field{};
        const std::size_t count = source_.read(field);
        if (count == 0) return false;
        const std::size_t length = field[0] | field[1] << 8 | field[2] << 16 | std::uint32_t{field[3]} << 24;
        // Zeros are what a file system leaves of data that never reached the disk.
        if (count < field.size() || length == 0) chunk.cut_off();
        if (length > snappy::MaxCompressedLength(limits::snappy_chunk))
            chunk.corrupt("claims a length of " + std::to_string(length));
        grow(chunk.packed, length);
        chunk.packed_size = source_.read({chunk.packed.data(), length});
        chunk.cut = chunk.packed_size < length;

        std::size_t size = 0;
        if (!snappy::GetUncompressedLength(chunk.packed_text(), chunk.packed_size, &size))
            chunk.cut ? chunk.cut_off() : chunk.corrupt("has no valid size");
        if (size > limits::snappy_chunk) chunk.corrupt("claims to unpack to " + std::to_string(size) + " bytes");
        grow(chunk.unpacked, chunk.size = size);

        bytes_ahead_ += size;
        Pending& pending = ahead_.emplace_back(Pending{std::move(owner), size});
        if (chunk.cut || bytes_ahead_ > ignored)
            pending.unpacked =
                tasks_.add(std::packaged_task<void()>([&chunk] { chunk.unpack(); }), size >= worth_a_thread);
        if (chunk.cut) chunk.cut_off();
        return true;
    }

    Source& source_;
    std::unique_ptr<Chunk> present_, spare_;
    std::deque<Pending> ahead_;
    std::uint64_t bytes_ahead_ = 0;
    bool ended_ = false;
    std::exception_ptr failure_;  // Thrown once the chunks before it have been returned.
    TaskQueue tasks_;             // Last, so that its threads have ended before the chunks are freed.
};

}  // namespace

std::unique_ptr<Container> open_snappy(Source& source) { return std::make_unique<SnappyContainer>(source); }

}  // namespace sharecheck::trace
