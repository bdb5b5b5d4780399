// The recorded values that a consumer asked for, and the reusable storage that holds those of one call.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sharecheck::trace {

enum class ValueKind : std::uint8_t {
    unknown,  // Not asked for, not recorded (yet), over a limit, or a wide string.
    integer,  // Also enums, bitmasks, pointers, booleans and null.
    real,
    string,
    blob,
    unread_blob,  // Data is there, but its contents were not asked for.
    array,        // A pointer to one value is an array of one.
    structure,
};

using Names = std::vector<std::string>;

struct ValueNode {
    ValueKind kind = ValueKind::unknown;
    std::uint32_t size = 0;
    std::uint64_t word = 0;  // A number's bits, or the index of the first byte or child.
    const Names* members = nullptr;
};

// Node 0 is the return value, and node 1 + N is argument N. Children lie side by side further on.
struct ValueStore {
    std::vector<ValueNode> nodes;
    std::vector<char> bytes;
};

// A view, valid until the reader's next event. Asking for what a value is not gives an empty or unknown answer.
class Value {
public:
    Value() = default;
    Value(const ValueStore& store, std::size_t index) : store_(&store), node_(store.nodes[index]) {}

    ValueKind kind() const { return node_.kind; }
    bool known() const { return kind() != ValueKind::unknown; }

    // Negative numbers are sign-extended.
    std::optional<std::uint64_t> integer() const {
        return kind() == ValueKind::integer ? std::optional(node_.word) : std::nullopt;
    }
    std::optional<double> real() const {
        return kind() == ValueKind::real ? std::optional(std::bit_cast<double>(node_.word)) : std::nullopt;
    }
    // Of a string or a blob.
    std::string_view bytes() const {
        if (kind() != ValueKind::string && kind() != ValueKind::blob) return {};
        return {store_->bytes.data() + node_.word, node_.size};
    }

    // The elements of an array, or the members of a structure.
    std::size_t size() const { return kind() == ValueKind::array || kind() == ValueKind::structure ? node_.size : 0; }
    Value operator[](std::size_t index) const { return index < size() ? Value(*store_, node_.word + index) : Value(); }

    // Looks through a pointer to a structure.
    Value member(std::string_view name) const {
        if (kind() == ValueKind::array && size() == 1) return (*this)[0].member(name);
        if (kind() != ValueKind::structure) return {};
        for (std::size_t index = 0; index < size(); ++index)
            if ((*node_.members)[index] == name) return (*this)[index];
        return {};
    }

private:
    const ValueStore* store_ = nullptr;
    ValueNode node_;
};

}  // namespace sharecheck::trace
