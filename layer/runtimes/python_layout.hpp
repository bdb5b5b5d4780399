// Where the CPython of this process keeps what a stack is made from. Plain values, for any thread.
#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <string>

namespace sharecheck::python {

using Address = std::uintptr_t;

template <class T = Address>
T load(Address address) {
    T value;
    std::memcpy(&value, reinterpret_cast<const void*>(address), sizeof value);
    return value;
}

struct Version {
    unsigned minor = 0;  // Of Python 3. It is 0 for anything before 3.9.
    bool is_released = true;
    std::string name;
};

// From a string's `state`.
struct StringState {
    unsigned character_size;
    bool is_compact, is_ascii;
};

// Each size_t is an offset in the struct that its group is named for.
struct Layout {
    unsigned minor = 0;
    Address finalizing_thread = 0;  // Holds the state of the thread that ends the interpreter, or null.

    struct {
        std::size_t type, length;
    } object{};
    struct {
        std::size_t state, ascii_text, compact_text;
        StringState (*read_state)(Address);
    } string{};
    struct {
        std::size_t content;
    } bytes{};
    struct {
        Address type;
        std::size_t name, file, first_line, line_table, instructions;
        std::size_t copies;  // Free-threaded 3.14 and later copy the instructions for each thread. Otherwise 0.
    } code{};
    // 0 for what the version lacks.
    struct {
        std::size_t frame, c_frame;
    } thread{};
    // What 3.10 to 3.12 keep on the C stack for each call of the evaluation loop.
    struct {
        std::size_t frame, previous;
    } c_frame{};
    struct {
        std::size_t previous, code, position, is_entry, owner, copy;
    } frame{};
};

// These two read only the interpreter's exports and constants, so it need not be initialised.
Version find_version();
// Nothing unless the version is known, and the interpreter's description of itself agrees with ours.
std::optional<Layout> find_layout(const Version& version);

}  // namespace sharecheck::python
