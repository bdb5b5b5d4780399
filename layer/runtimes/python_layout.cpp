#include "layer/runtimes/python_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "layer/platform.hpp"

namespace sharecheck::python {
namespace {

constexpr std::size_t word = sizeof(Address);

Address exported(const char* name) { return reinterpret_cast<Address>(platform::find_export(name)); }

// A type object says how large its instances are, and where their attributes lie.
class Type {
public:
    Type(Address address, const Layout& layout) : fields_(address + layout.object.length + word) {}

    std::size_t instance_size() const { return load(fields_ + word); }

    // 0 if there is none.
    std::size_t member(std::string_view name) const {
        struct Member {
            const char* name;
            int type;
            std::size_t offset;
            int flags;
            const char* doc;
        };
        constexpr std::size_t tp_members = 27;
        for (const auto* each = reinterpret_cast<const Member*>(load(fields_ + tp_members * word)); each && each->name;
             ++each)
            if (each->name == name) return each->offset;
        return 0;
    }

private:
    Address fields_;
};

// Compilers differ in how they pack these, and MinGW follows Microsoft's.
struct PackedState {
    unsigned interned : 2, kind : 3, compact : 1, ascii : 1;
};
struct StateWithOwnByte {
    unsigned char interned;
    unsigned kind : 3, compact : 1, ascii : 1;
};

template <class State>
StringState read_string_state(Address address) {
    const auto state = load<State>(address);
    return {state.kind, state.compact != 0, state.ascii != 0};
}

bool describe_objects(Layout& layout) {
    const Address type = exported("PyType_Type"), code = exported("PyCode_Type"), bytes = exported("PyBytes_Type"),
                  string = exported("PyUnicode_Type");
    if (!type || !code || !bytes || !string) return false;

    // Free-threaded and reference-tracing builds have longer heads. Each ends with the object's type.
    constexpr std::size_t longest_head = 6 * word;
    while (load(code + layout.object.type) != type)
        if ((layout.object.type += word) == longest_head) return false;
    layout.object.length = layout.object.type + word;

    layout.bytes.content = Type(bytes, layout).instance_size() - 1;
    layout.string.state = layout.object.length + 2 * word;
    layout.string.compact_text = Type(string, layout).instance_size() - word;
    layout.string.ascii_text = layout.string.compact_text - (layout.minor < 12 ? 3 : 2) * word;
    layout.string.read_state = read_string_state<PackedState>;

    const Type codes(code, layout);
    layout.code = {.type = code,
                   .name = codes.member(layout.minor < 11 ? "co_name" : "co_qualname"),
                   .file = codes.member("co_filename"),
                   .first_line = codes.member("co_firstlineno"),
                   .line_table = codes.member(layout.minor < 10 ? "co_lnotab" : "co_linetable"),
                   .instructions = codes.instance_size(),
                   .copies = 0};
    return layout.code.name && layout.code.file && layout.code.first_line && layout.code.line_table;
}

// Before 3.13 nothing describes threads and frames, so these mirror each version's structs as far as we read them.
namespace v9 {
struct Thread {
    Address links[3], frame;
};
struct Frame {
    Address previous, code, others[6];
    char traces[2];
    Address generator;
    int position, line, block_count;
    char state;
    int blocks[20][3];
    Address locals[1];
};
}  // namespace v9

namespace v10 {
struct Thread {
    Address links[3], frame;
    int counters[4];
    Address c_frame;
};
struct CFrame {
    int traces;
    Address previous;
};
struct Frame {
    Address previous, code, others[5];
    int depth;
    char traces[2];
    Address generator;
    int position, line, block_count;
    char state;
    int blocks[20][3];
    Address locals[1];
};
}  // namespace v10

namespace v11 {
// 3.12's counters are others, but as many.
struct Thread {
    Address links[3];
    int counters[7];
    Address c_frame;
};
struct CFrame {
    std::uint8_t traces;
    Address frame, previous;
};
struct Frame {
    Address others[4], code, object, previous, position;
    int depth;
    bool is_entry;
};
}  // namespace v11

namespace v12 {
struct CFrame {
    Address frame, previous;
};
struct Frame {
    Address code, previous, others[5], position;
    int depth;
    std::uint16_t return_offset;
    char owner;
};
}  // namespace v12

template <class Frame>
void describe_frame(Layout& layout, std::size_t head) {
    layout.frame.previous = head + offsetof(Frame, previous);
    layout.frame.code = head + offsetof(Frame, code);
    layout.frame.position = head + offsetof(Frame, position);
}

template <class Frame>
bool describe_frame_object(Layout& layout) {
    const std::size_t head = layout.object.length + word;
    describe_frame<Frame>(layout, head);
    const Address type = exported("PyFrame_Type");
    return type && Type(type, layout).instance_size() == head + sizeof(Frame);
}

bool describe_from_mirrors(Layout& layout, Address runtime) {
    // It follows four flags, or five and their padding.
    layout.finalizing_thread = runtime + 4 * sizeof(int) + (layout.minor < 11 ? 0 : word);
    switch (layout.minor) {
        case 9: layout.thread.frame = offsetof(v9::Thread, frame); return describe_frame_object<v9::Frame>(layout);
        case 10:
            layout.thread = {offsetof(v10::Thread, frame), offsetof(v10::Thread, c_frame)};
            layout.c_frame.previous = offsetof(v10::CFrame, previous);
            return describe_frame_object<v10::Frame>(layout);
        case 11:
            layout.thread.c_frame = offsetof(v11::Thread, c_frame);
            layout.c_frame = {offsetof(v11::CFrame, frame), offsetof(v11::CFrame, previous)};
            describe_frame<v11::Frame>(layout, 0);
            layout.frame.is_entry = offsetof(v11::Frame, is_entry);
            return true;
        default:
            layout.thread.c_frame = offsetof(v11::Thread, c_frame);
            layout.c_frame = {offsetof(v12::CFrame, frame), offsetof(v12::CFrame, previous)};
            describe_frame<v12::Frame>(layout, 0);
            layout.frame.owner = offsetof(v12::Frame, owner);
            return true;
    }
}

// _Py_DebugOffsets opens _PyRuntime. It has a group of offsets for each struct, and the groups grow from version to
// version, so we find each by offsets that we already know.
bool describe_from_debug_offsets(Layout& layout, Address runtime) {
    if (std::memcmp(reinterpret_cast<const void*>(runtime), "xdebugpy", 8) != 0) return false;
    const auto table = load<std::array<std::uint64_t, 96>>(runtime);
    const auto at = [](const std::uint64_t* group, int index) { return static_cast<std::size_t>(group[index]); };
    const auto find = [&](std::array<std::uint64_t, 3> known) {
        constexpr std::ptrdiff_t margin = 12;
        const std::uint64_t* end = table.data() + table.size() - margin;
        const std::uint64_t* found = std::search(table.data() + margin, end, known.begin(), known.end());
        return found == end ? nullptr : found;
    };
    // From prev, next and interp, and from qualname, linetable and firstlineno.
    const std::uint64_t* thread = find({0, word, 2 * word});
    const std::uint64_t* code = find({layout.code.name, layout.code.line_table, layout.code.first_line});
    if (!thread || !code || at(code, -2) != layout.code.file || at(code, 6) != layout.code.instructions) return false;

    // The frame's group comes right before the code's: size, previous, executable, instr_ptr, localsplus, owner, and
    // from 3.14 on stackpointer and tlbc_index.
    const std::uint64_t* frame = code - 3 - (layout.minor == 13 ? 6 : 8);
    if (at(frame, 1) != word || at(frame, 2) != 0 || at(frame, 4) + word != at(frame, 0)) return false;

    layout.finalizing_thread = runtime + at(table.data(), 4);
    layout.thread.frame = at(thread, 3);
    layout.frame.previous = at(frame, 1);
    layout.frame.code = at(frame, 2);
    layout.frame.position = at(frame, 3);
    layout.frame.owner = at(frame, 5);
    if (const bool is_free_threaded = table[2] != 0; is_free_threaded && layout.minor >= 14) {
        layout.frame.copy = at(frame, 7);
        layout.code.copies = at(code, 7);
        layout.string.read_state = read_string_state<StateWithOwnByte>;
    }
    return true;
}

}  // namespace

// Py_GetVersion would write to a buffer of the interpreter's, so versions with no Py_Version are told by their exports.
Version find_version() {
    if (const Address address = exported("Py_Version")) {
        const auto number = load<unsigned long>(address);
        const unsigned major = number >> 24 & 0xff, minor = number >> 16 & 0xff, level = number >> 4 & 0xf;
        constexpr unsigned release_candidate = 0xc;
        const bool is_released = level >= release_candidate;
        return {major == 3 ? minor : 0, is_released,
                fmt::format("{}CPython {}.{}", is_released ? "" : "a preview of ", major, minor)};
    }
    if (exported("PyIter_Send")) return {10, true, "CPython 3.10"};
    if (exported("PyThreadState_GetFrame")) return {9, true, "CPython 3.9"};
    return {0, true, "a CPython older than 3.9"};
}

std::optional<Layout> find_layout(const Version& version) {
    // A later version may change what its offsets cannot tell, such as the format of line tables.
    constexpr unsigned oldest = 9, newest = 15;
    if (version.minor < oldest || version.minor > newest || !version.is_released) return std::nullopt;
    Layout layout{.minor = version.minor};
    const Address runtime = exported("_PyRuntime");
    if (!runtime || !describe_objects(layout)) return std::nullopt;
    const auto describe = version.minor < 13 ? describe_from_mirrors : describe_from_debug_offsets;
    return describe(layout, runtime) ? std::optional(layout) : std::nullopt;
}

}  // namespace sharecheck::python
