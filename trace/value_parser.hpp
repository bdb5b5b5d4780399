// Parses one tagged value, to keep or to skip. Skipping parses too, because values define signatures inline.
#pragma once

#include "trace/signatures.hpp"
#include "trace/value_pool.hpp"

namespace sharecheck::trace {

class ValueParser {
public:
    ValueParser(Cursor& cursor, NameBudget& names, ValuePool& pool) : cursor_(cursor), names_(names), pool_(pool) {}
    void set_version(unsigned version) { version_ = version; }

    // The commonest values are handled inline.
    void skip(unsigned depth = 0) {
        const auto tag = static_cast<Tag>(cursor_.byte());
        if (tag == Tag::positive)
            cursor_.number();
        else if (tag == Tag::single)
            cursor_.skip(sizeof(float));
        else
            skip_tagged(tag, depth);
    }

    // Parses into node `index` of `store`.
    void keep(ValueStore& store, std::size_t index, bool read_blobs) {
        const ValueNode node = parse({store, read_blobs}, 0);
        store.nodes[index] = node;
    }

private:
    // In the order of their numbers in the stream.
    enum class Tag : std::uint8_t {
        null,
        no,
        yes,
        negative,
        positive,
        single,
        twice,
        string,
        blob,
        enumeration,
        bitmask,
        array,
        structure,
        pointer,
        two_forms,
        wide_string,
    };
    struct Target {
        ValueStore& store;
        bool read_blobs;
    };

    void skip_tagged(Tag tag, unsigned depth);
    void skip_children(std::uint64_t count, unsigned depth);
    ValueNode parse(Target target, unsigned depth);
    ValueNode parse_bytes(Target target, ValueKind kind, std::uint64_t length, std::size_t limit);
    ValueNode parse_children(Target target, std::uint64_t count, const Names* members, unsigned depth);
    std::uint64_t signed_number();
    std::uint64_t enumeration();
    std::uint64_t bitmask();
    const Names& structure_members();

    Cursor& cursor_;
    NameBudget& names_;
    ValuePool& pool_;
    unsigned version_ = 0;
    std::vector<std::optional<std::uint64_t>> enumerations_;  // The value matters only before version 3.
    std::vector<std::uint8_t> bitmask_defined_;
    std::vector<std::unique_ptr<Names>> structures_;
};

}  // namespace sharecheck::trace
