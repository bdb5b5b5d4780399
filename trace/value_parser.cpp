#include "trace/value_parser.hpp"

#include <utility>

namespace sharecheck::trace {
namespace {

unsigned deeper(unsigned depth) {
    if (depth == limits::nesting) corrupt("values nest deeper than the limit of", limits::nesting);
    return depth + 1;
}

}  // namespace

void ValueParser::skip_tagged(Tag tag, unsigned depth) {
    switch (tag) {
        case Tag::null:
        case Tag::no:
        case Tag::yes: return;
        case Tag::negative:
        case Tag::positive:
        case Tag::pointer: cursor_.number(); return;
        case Tag::single: return cursor_.skip(sizeof(float));
        case Tag::twice: return cursor_.skip(sizeof(double));
        case Tag::string: return cursor_.skip(cursor_.number(limits::string_bytes, "string length"));
        case Tag::blob: return cursor_.skip(cursor_.number(limits::blob_bytes, "blob length"));
        case Tag::enumeration: enumeration(); return;
        case Tag::bitmask: bitmask(); return;
        case Tag::array: return skip_children(cursor_.number(limits::elements, "array length"), depth);
        case Tag::structure: return skip_children(structure_members().size(), depth);
        case Tag::two_forms: return skip_children(2, depth);
        case Tag::wide_string:
            for (auto left = cursor_.number(limits::elements, "wide string length"); left != 0; --left)
                cursor_.number();
            return;
    }
    corrupt("unknown value type", static_cast<std::uint8_t>(tag));
}

void ValueParser::skip_children(std::uint64_t count, unsigned depth) {
    for (depth = deeper(depth); count != 0; --count) skip(depth);
}

ValueNode ValueParser::parse(Target target, unsigned depth) {
    switch (const auto tag = static_cast<Tag>(cursor_.byte())) {
        case Tag::null:
        case Tag::no: return integer(0);
        case Tag::yes: return integer(1);
        case Tag::negative: return integer(0 - cursor_.number());
        case Tag::positive:
        case Tag::pointer: return integer(cursor_.number());
        case Tag::enumeration: return integer(enumeration());
        case Tag::bitmask: return integer(bitmask());
        case Tag::single: return real<float>(cursor_);
        case Tag::twice: return real<double>(cursor_);
        case Tag::string:
            return parse_bytes(target, ValueKind::string, cursor_.number(limits::string_bytes, "string length"),
                               limits::kept_string);
        case Tag::blob: {
            const std::uint64_t length = cursor_.number(limits::blob_bytes, "blob length");
            if (target.read_blobs) return parse_bytes(target, ValueKind::blob, length, limits::kept_blob);
            cursor_.skip(length);
            return {.kind = ValueKind::unread_blob};
        }
        case Tag::array:
            return parse_children(target, cursor_.number(limits::elements, "array length"), nullptr, depth);
        case Tag::structure: {
            const Names& members = structure_members();
            return parse_children(target, members.size(), &members, depth);
        }
        case Tag::two_forms:  // One for people, then the one that the program passed.
            skip(deeper(depth));
            return parse(target, deeper(depth));
        default: skip_tagged(tag, depth); return {};
    }
}

ValueNode ValueParser::parse_bytes(Target target, ValueKind kind, std::uint64_t length, std::size_t limit) {
    const auto first = length <= limit ? pool_.add_bytes(target.store, length) : std::nullopt;
    if (!first) {
        cursor_.skip(length);
        return {};
    }
    cursor_.copy(target.store.bytes.data() + *first, length);
    return {kind, static_cast<std::uint32_t>(length), *first};
}

ValueNode ValueParser::parse_children(Target target, std::uint64_t count, const Names* members, unsigned depth) {
    const auto first = count <= limits::kept_elements ? pool_.add_nodes(target.store, count) : std::nullopt;
    if (!first) {
        skip_children(count, depth);
        return {};
    }
    depth = deeper(depth);
    for (std::size_t index = 0; index < count; ++index) {
        const ValueNode child = parse(target, depth);  // May move the nodes.
        target.store.nodes[*first + index] = child;
    }
    return {members ? ValueKind::structure : ValueKind::array, static_cast<std::uint32_t>(count), *first, members};
}

std::uint64_t ValueParser::signed_number() {
    const auto tag = static_cast<Tag>(cursor_.byte());
    if (tag != Tag::positive && tag != Tag::negative)
        corrupt("an enum's value is no integer but of type", static_cast<std::uint8_t>(tag));
    const std::uint64_t magnitude = cursor_.number();
    return tag == Tag::negative ? 0 - magnitude : magnitude;
}

std::uint64_t ValueParser::enumeration() {
    auto& entry = entry_for(enumerations_, cursor_.number(limits::signature_id, "enum id"));
    // Before version 3 a signature is a single constant; since then it is a table, and the value follows.
    const bool tables = version_ >= 3;
    if (!entry) [[unlikely]] {
        std::uint64_t constant = 0;
        for (auto left = tables ? cursor_.number(limits::elements, "enum size") : 1; left != 0; --left) {
            cursor_.skip_name();
            constant = signed_number();
        }
        entry = constant;
    }
    return tables ? signed_number() : *entry;
}

std::uint64_t ValueParser::bitmask() {
    auto& defined = entry_for(bitmask_defined_, cursor_.number(limits::signature_id, "bitmask id"));
    if (!std::exchange(defined, 1)) {
        for (auto left = cursor_.number(limits::elements, "bitmask size"); left != 0; --left) {
            cursor_.skip_name();
            cursor_.number();
        }
    }
    return cursor_.number();  // Untagged, whatever apitrace's format document says.
}

const Names& ValueParser::structure_members() {
    auto& members = entry_for(structures_, cursor_.number(limits::signature_id, "structure id"));
    if (!members) {
        names_.keep(cursor_.name());
        members = std::make_unique<Names>(names_.read_list(cursor_, limits::members, "member count"));
    }
    return *members;
}

}  // namespace sharecheck::trace
