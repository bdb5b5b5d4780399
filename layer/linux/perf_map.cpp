#include "layer/linux/perf_map.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <stdio_ext.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <ctime>
#include <map>
#include <mutex>

#include "layer/platform.hpp"

namespace sharecheck::perf_map {

// glibc's list of open streams, which it exports and no longer declares.
[[gnu::weak, gnu::visibility("default")]] FILE* first_stream() __asm__("_IO_iter_begin");
[[gnu::weak, gnu::visibility("default")]] void lock_streams() __asm__("_IO_list_lock");
[[gnu::weak, gnu::visibility("default")]] void unlock_streams() __asm__("_IO_list_unlock");

namespace {

constexpr std::size_t longest_line = 4096;
// Of a larger file only the end is read, and these bound the time and the memory that it takes.
constexpr off_t most_bytes = 256 << 20;
constexpr std::size_t most_ranges = 1 << 20;

// Mono leaves its newest lines in a buffer. The program's other streams stay as they are.
void flush_streams_to(const struct stat& file) {
    if (!first_stream || !lock_streams || !unlock_streams) return;
    lock_streams();
    for (FILE* stream = first_stream(); stream; stream = stream->_chain) {
        struct stat other {};
        if (fstat(fileno_unlocked(stream), &other) != 0 || other.st_dev != file.st_dev || other.st_ino != file.st_ino ||
            ftrylockfile(stream) != 0)
            continue;
        if (__fpending(stream) > 0) fflush_unlocked(stream);
        funlockfile(stream);
    }
    unlock_streams();
}

// The map of this process, if what has its name can be trusted: anyone may write to /tmp.
class MapFile {
public:
    explicit MapFile(const timespec& process_start) {
        const std::string path = "/tmp/perf-" + std::to_string(getpid()) + ".map";
        // Even opening a FIFO has an effect, on whoever waits at its other end.
        if (lstat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return;
        flush_streams_to(status);
        descriptor_ = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY);
        is_ours = descriptor_ >= 0 && fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) &&
                  status.st_uid == geteuid() &&
                  std::pair(status.st_mtim.tv_sec, status.st_mtim.tv_nsec) >=
                      std::pair(process_start.tv_sec, process_start.tv_nsec);
    }
    MapFile(const MapFile&) = delete;
    ~MapFile() {
        if (descriptor_ >= 0) close(descriptor_);
    }

    std::string read(off_t offset, std::size_t size) const {
        std::string text(size, '\0');
        text.resize(static_cast<std::size_t>(std::max<ssize_t>(pread(descriptor_, text.data(), size, offset), 0)));
        return text;
    }

    bool is_ours = false;
    struct stat status {};

private:
    const platform::Harmless harmless_;
    int descriptor_ = -1;
};

// "START SIZE NAME", with the numbers in hexadecimal.
struct MapLine {
    std::uintptr_t start = 0, end = 0;
    std::string_view name;
};

std::optional<std::uintptr_t> take_hexadecimal(std::string_view& text) {
    if (text.starts_with("0x")) text.remove_prefix(2);
    std::uintptr_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    if (error != std::errc() || !text.starts_with(' ')) return std::nullopt;
    text.remove_prefix(1);
    return value;
}

std::optional<MapLine> parse_line(std::string_view text) {
    const auto start = take_hexadecimal(text), size = take_hexadecimal(text);
    if (!start || !size || *start + *size <= *start || text.empty()) return std::nullopt;
    return MapLine{*start, *start + *size, text};
}

// Where in the file each address was last listed. The names stay in the file.
class MapIndex {
public:
    struct Range {
        std::uintptr_t start, end;
        off_t line;
    };

    const Range* find(std::uintptr_t address) const {
        const auto next = ranges_.upper_bound(address);
        return next != ranges_.begin() && address < std::prev(next)->second.end ? &std::prev(next)->second : nullptr;
    }

    void catch_up(const MapFile& file) {
        const off_t size = file.status.st_size;
        if (file.status.st_ino != inode_ || size < position_) *this = {};
        inode_ = file.status.st_ino;
        if (size - position_ > most_bytes) skip_to(size - most_bytes);
        while (position_ < size) {
            const std::string block = file.read(position_, 16 * longest_line);
            if (block.find('\n') != std::string::npos)
                add_whole_lines(block);
            else if (block.size() > longest_line)
                skip_to(position_ + static_cast<off_t>(block.size()));
            else
                return;  // The runtime is still writing this line.
        }
    }

private:
    void skip_to(off_t position) {
        position_ = position;
        is_inside_line_ = true;
    }

    void add_whole_lines(std::string_view text) {
        for (std::size_t size = 0; (size = text.find('\n')) != std::string_view::npos; text.remove_prefix(size + 1)) {
            if (const auto line = is_inside_line_ ? std::nullopt : parse_line(text.substr(0, size))) add(*line);
            is_inside_line_ = false;
            position_ += static_cast<off_t>(size + 1);
        }
    }

    // Code that new code overlaps has been freed, and all of it goes.
    void add(const MapLine& line) {
        if (ranges_.size() == most_ranges) ranges_.clear();
        auto first = ranges_.upper_bound(line.start);
        if (first != ranges_.begin() && std::prev(first)->second.end > line.start) --first;
        ranges_.emplace_hint(ranges_.erase(first, ranges_.lower_bound(line.end)), line.start,
                             Range{line.start, line.end, position_});
    }

    std::map<std::uintptr_t, Range> ranges_;
    ino_t inode_ = 0;
    off_t position_ = 0;
    bool is_inside_line_ = false;
};

struct MapState {
    // By the clock that files are stamped with. A map that is older belongs to an earlier process with this id.
    timespec process_start{};
    std::mutex lock;
    MapIndex* index = nullptr;
    std::array<Shared<std::uintptr_t>, 251> unlisted;

    MapIndex& get_index() { return *(index ? index : index = new MapIndex); }
};
constinit MapState map_state;

// After a fork the lock's owner may be gone, with the index half changed.
void start_map_state() {
    std::construct_at(&map_state);
    clock_gettime(CLOCK_REALTIME_COARSE, &map_state.process_start);
}

[[gnu::constructor]] void start_map_state_in_each_process() {
    start_map_state();
    pthread_atfork(nullptr, nullptr, start_map_state);
}

// Takes ":12" off the end.
std::optional<std::uint32_t> take_last_number(std::string_view& text) {
    const std::size_t colon = text.rfind(':');
    if (colon == std::string_view::npos) return std::nullopt;
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text.data() + colon + 1, text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    text = text.substr(0, colon);
    return value;
}

// V8 writes "JS:*upload /app/main.js:12:16". The mark before the name tells which compiler made the code, and the
// line is where the function begins.
std::optional<Frame> v8_frame(std::string_view text) {
    constexpr std::string_view kinds[] = {
        "JS:", "LazyCompile:", "Function:", "InterpretedFunction:", "Script:", "Eval:"};
    if (std::ranges::none_of(kinds, [&](std::string_view kind) { return text.starts_with(kind); })) return std::nullopt;
    text.remove_prefix(text.find(':') + 1);
    text.remove_prefix(std::min(text.find_first_not_of("~^+*'"), text.size()));
    const auto last = take_last_number(text), before = take_last_number(text);
    // A name may hold a space, as "get size" does, and so may a path.
    const std::size_t path = std::min(text.find(" /"), text.find(" file://"));
    const std::size_t space = path != std::string_view::npos ? path : text.rfind(' ');
    if (!last || space == std::string_view::npos) return std::nullopt;
    std::string_view file = text.substr(space + 1);
    if (file.starts_with("file://")) file.remove_prefix(std::size("file://") - 1);
    return Frame{.function = std::string(space ? text.substr(0, space) : "<anonymous>"),
                 .file = std::string(file),
                 .line = before ? *before : *last};
}

// .NET writes "void [app] Texture::Upload()[QuickJitted]". A function stays the same when it is compiled again.
std::string_view without_tier(std::string_view name) {
    const std::size_t tier = name.rfind(")[");
    return tier != std::string_view::npos && name.ends_with(']') ? name.substr(0, tier + 1) : name;
}

}  // namespace

std::uintptr_t function_start(std::uintptr_t address) {
    Shared<std::uintptr_t>& unlisted = map_state.unlisted[address % map_state.unlisted.size()];
    if (unlisted == address) return 0;
    const platform::KeepErrno keep;
    const std::lock_guard guard(map_state.lock);
    const auto look_up = [&] { return map_state.index ? map_state.index->find(address) : nullptr; };
    if (!look_up())
        if (const MapFile file(map_state.process_start); file.is_ours) map_state.get_index().catch_up(file);
    if (const auto* range = look_up()) return range->start;
    unlisted = address;
    return 0;
}

Frame frame_at(std::uintptr_t address) {
    const platform::KeepErrno keep;
    const std::lock_guard guard(map_state.lock);
    const MapFile file(map_state.process_start);
    if (!file.is_ours) return {};
    map_state.get_index().catch_up(file);
    const auto* range = map_state.index->find(address);
    const std::string text = range ? file.read(range->line, longest_line) : "";
    // The file may have been rewritten since it was indexed.
    const auto line = parse_line(std::string_view(text).substr(0, text.find('\n')));
    if (!line || address < line->start || address >= line->end) return {};
    Frame frame = v8_frame(line->name).value_or(Frame{.function = std::string(without_tier(line->name))});
    frame.language = "jit";
    return frame;
}

}  // namespace sharecheck::perf_map
