#include "trace/backtraces.hpp"

#include "trace/signatures.hpp"

namespace sharecheck::trace {
namespace {

enum class FrameDetail : std::uint8_t { end, module, function, file, line, offset };

Frame parse_frame(Cursor& cursor) {
    Frame frame;
    for (;;) {
        switch (const std::uint8_t detail = cursor.byte(); static_cast<FrameDetail>(detail)) {
            case FrameDetail::end: return frame;
            case FrameDetail::module:
                // The path is of another machine, so it is not given to the symboliser as module_path.
                frame.module = cursor.text(limits::kept_frame_text);
                frame.module = frame.module.substr(frame.module.find_last_of("/\\") + 1);
                break;
            case FrameDetail::function: frame.function = cursor.text(limits::kept_frame_text); break;
            case FrameDetail::file: frame.file = cursor.text(limits::kept_frame_text); break;
            case FrameDetail::line: frame.line = static_cast<std::uint32_t>(cursor.number()); break;
            case FrameDetail::offset: frame.offset = cursor.number(); break;
            default: corrupt("unknown backtrace detail", detail);
        }
    }
}

}  // namespace

BacktraceId Backtraces::parse(Cursor& cursor) {
    scratch_.clear();
    bool whole = true;
    for (auto left = cursor.number(limits::backtrace_frames, "backtrace length"); left != 0; --left) {
        std::uint32_t& frame = entry_for(frame_by_id_, cursor.number(limits::frame_id, "frame id"));
        if (frame == 0) frame = define_frame(cursor);
        whole = whole && frame != dropped;
        scratch_.push_back(frame);
    }
    if (scratch_.empty() || !whole) return 0;
    if (const auto found = ids_.find(scratch_); found != ids_.end()) return found->second;
    if (!afford(scratch_.size() * sizeof(std::uint32_t))) return 0;
    const auto added = ids_.emplace(scratch_, static_cast<BacktraceId>(lists_.size() + 1)).first;
    lists_.push_back(&added->first);
    return added->second;
}

Stack Backtraces::resolve(BacktraceId id) const {
    Stack stack;
    if (id == 0 || id > lists_.size()) return stack;
    for (const std::uint32_t frame : *lists_[id - 1]) stack.push_back(frames_[frame - 1]);
    // Under `run --capture`, the layer is what calls the tracer.
    std::erase_if(stack, [](const Frame& frame) { return frame.module.ends_with("libsharecheck.so"); });
    return stack;
}

std::uint32_t Backtraces::define_frame(Cursor& cursor) {
    Frame frame = parse_frame(cursor);
    // Beside a function's name, apitrace's offset may count from that function and not from the module.
    if (!frame.function.empty()) frame.offset.reset();
    if (!afford(sizeof frame + frame.module.capacity() + frame.function.capacity() + frame.file.capacity()))
        return dropped;
    frames_.push_back(std::move(frame));
    return static_cast<std::uint32_t>(frames_.size());
}

bool Backtraces::afford(std::size_t bytes) {
    constexpr std::size_t overhead = 128;  // Heap blocks and the map's node.
    if (memory_ + bytes + overhead > limits::backtrace_memory) return false;
    memory_ += bytes + overhead;
    return true;
}

}  // namespace sharecheck::trace
