#include "layer/runtimes/python_code.hpp"

#include <algorithm>
#include <memory>

#include "layer/platform.hpp"
#include "layer/runtimes/python_lines.hpp"

namespace sharecheck::python {
namespace {

// The characters of a str, as it stores them.
struct StoredText {
    std::string_view bytes;
    unsigned character_size;
};

std::string_view bytes_at(Address address, std::size_t size) { return {reinterpret_cast<const char*>(address), size}; }

StoredText read_text(const Layout& layout, Address string) {
    const StringState state = layout.string.read_state(string + layout.string.state);
    // An instance of a subclass points to its characters.
    const Address text = !state.is_compact ? load(string + layout.string.compact_text)
                         : state.is_ascii  ? string + layout.string.ascii_text
                                           : string + layout.string.compact_text;
    return {bytes_at(text, load(string + layout.object.length) * state.character_size), state.character_size};
}

void append_character(std::string& utf8, std::uint32_t character) {
    // Python keeps each byte of a path that its locale cannot decode as one of these surrogates.
    const bool is_raw_byte = character >= 0xdc80 && character <= 0xdcff;
    if (character < 0x80 || is_raw_byte) return utf8.push_back(static_cast<char>(character));
    if (character >= 0xd800 && character <= 0xdfff) character = 0xfffd;
    const int more = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    utf8.push_back(static_cast<char>(0xff80 >> more | character >> 6 * more));
    for (int shift = 6 * (more - 1); shift >= 0; shift -= 6)
        utf8.push_back(static_cast<char>(0x80 | (character >> shift & 0x3f)));
}

std::string as_utf8(StoredText text) {
    std::string utf8;
    for (std::size_t at = 0; at < text.bytes.size(); at += text.character_size) {
        std::uint32_t character = 0;
        std::memcpy(&character, text.bytes.data() + at, std::min<std::size_t>(text.character_size, sizeof character));
        append_character(utf8, character);
    }
    return utf8;
}

// A name that leads to no file stays as it is: "<string>", or a path from before a change of directory.
std::string source_path(const std::string& name) {
    const std::string path = platform::absolute_path(name.starts_with("./") ? name.substr(2) : name);
    return !name.empty() && platform::file_exists(path) ? path : name;
}

struct CodeContent {
    CodeContent(const Layout& layout, Address code)
        : name(read_text(layout, load(code + layout.code.name))),
          file(read_text(layout, load(code + layout.code.file))),
          first_line(load<int>(code + layout.code.first_line)) {
        const Address table = load(code + layout.code.line_table);
        line_table = bytes_at(table + layout.bytes.content, load(table + layout.object.length));
    }

    // Generated names differ at their ends.
    std::size_t hash() const {
        std::uint64_t sum = static_cast<std::uint64_t>(first_line);
        for (const std::string_view part : {name.bytes, file.bytes, line_table}) {
            std::uint64_t tail = 0;
            if (part.size() >= sizeof tail)
                std::memcpy(&tail, part.data() + part.size() - sizeof tail, sizeof tail);
            else
                for (const char each : part) tail = tail << 8 | static_cast<std::uint8_t>(each);
            sum = (sum + part.size() + tail) * 0x9e3779b97f4a7c15;
            sum ^= sum >> 32;
        }
        return static_cast<std::size_t>(sum);
    }

    StoredText name, file;
    int first_line;
    std::string_view line_table;
};

}  // namespace

struct KnownCode::Entry {
    Entry(unsigned minor, const CodeContent& code)
        : name(code.name.bytes),
          file(code.file.bytes),
          line_table(code.line_table),
          first_line(code.first_line),
          runs(decode_lines(minor, line_table, first_line)) {
        if (std::ranges::any_of(runs, &LineRun::line))
            function = &script_function("python", as_utf8(code.name), source_path(as_utf8(code.file)));
    }

    LineRun run_at(std::uint32_t offset) const {
        const auto run = std::ranges::upper_bound(runs, offset, {}, &LineRun::end);
        return run != runs.end() ? *run : LineRun{offset, 0, static_cast<std::uint32_t>(line_table.size())};
    }

    // Only as much of the table is compared as the line depends on.
    bool answers_for(const CodeContent& code, const LineRun& run) const {
        return first_line == code.first_line && line_table.size() == code.line_table.size() &&
               name == code.name.bytes && file == code.file.bytes &&
               code.line_table.starts_with(std::string_view(line_table.data(), run.table_used));
    }

    std::string name, file, line_table;
    int first_line;
    std::vector<LineRun> runs;
    const ScriptFunction* function = nullptr;
    const Entry* next = nullptr;
};

ScriptFrame KnownCode::locate(const Layout& layout, Address code, std::uint32_t offset) {
    const CodeContent content(layout, code);
    std::atomic<const Entry*>& list = lists_[content.hash() % lists_.size()];
    for (const Entry* entry = list.load(std::memory_order_acquire); entry; entry = entry->next)
        if (const LineRun run = entry->run_at(offset); entry->answers_for(content, run))
            return {entry->function, run.line};

    const platform::KeepErrno keep;
    auto entry = std::make_unique<Entry>(layout.minor, content);
    const ScriptFrame frame{entry->function, entry->run_at(offset).line};
    if (entries_ < most_entries) {
        ++entries_;
        Entry* kept = entry.release();
        while (!list.compare_exchange_weak(kept->next, kept)) {
        }
    }
    return frame;
}

}  // namespace sharecheck::python
