// Parses one tagged value, to keep or to skip. Skipping parses too, because values define signatures inline.
#pragma once

#include "trace/signatures.hpp"
#include "trace/value_pool.hpp"

namespace sharecheck::trace {

class ValueParser {
public:
    ValueParser(Cursor& cursor, NameBudget& names, ValuePool& pool) : cursor_(cursor), names_(names), pool_(pool) {}
    void set_version(unsigned version) { version_ = version; }

    [[gnu::always_inline]] void skip(unsigned depth = 0) {
        static_assert(longest_scalar <= Lookahead::room);
        Lookahead ahead = cursor_.look_ahead();
        if (ValueNode ignored; ahead.has_room() && read_scalar(ahead, ignored) && cursor_.accept(ahead)) return;
        skip_tagged(static_cast<Tag>(cursor_.byte()), depth);
    }

    // Most values are single numbers. For any other, and for one that defines a signature, this returns false, and
    // `ahead` must then be dropped.
    [[gnu::always_inline]] inline bool read_scalar(Lookahead& ahead, ValueNode& node) const;
    static constexpr std::size_t longest_scalar = 2 * (1 + longest_number);  // An enum's id and value, with their tags.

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

    static ValueNode integer(std::uint64_t word) { return {.kind = ValueKind::integer, .word = word}; }
    template <typename Real, typename Input>
    [[gnu::always_inline]] static ValueNode real(Input& input) {
        static_assert(std::endian::native == std::endian::little);
        Real value = 0;
        input.copy(&value, sizeof value);
        return {.kind = ValueKind::real, .word = std::bit_cast<std::uint64_t>(static_cast<double>(value))};
    }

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

inline bool ValueParser::read_scalar(Lookahead& ahead, ValueNode& node) const {
    auto tag = static_cast<Tag>(ahead.byte());
    if (tag == Tag::single) {
        node = real<float>(ahead);
        return true;
    }
    if (tag == Tag::enumeration) {
        const std::uint64_t id = ahead.number();
        if (version_ < 3 || id >= enumerations_.size() || !enumerations_[id]) return false;
        tag = static_cast<Tag>(ahead.byte());
        if (tag != Tag::positive) return false;
    }
    if (tag == Tag::positive || tag == Tag::pointer)
        node = integer(ahead.number());
    else if (tag == Tag::null || tag == Tag::no || tag == Tag::yes)
        node = integer(tag == Tag::yes ? 1 : 0);
    else if (tag == Tag::negative)
        node = integer(0 - ahead.number());
    else if (tag == Tag::twice)
        node = real<double>(ahead);
    else
        return false;
    return true;
}

}  // namespace sharecheck::trace
