// Creating, finding and deleting objects by name, and the rules on names. For the thread that has the context current.
#pragma once

#include <span>

#include "rules/objects/names/share_group.hpp"

namespace sharecheck {

using Names = std::span<const std::uint32_t>;

enum class NameUse : std::uint8_t { needs_object, binds };
// For a name that peek() did not find: finds it, creates it or reports it.
Object* resolve(MemberCall call, Kind kind, Word name, NameUse use);

// Null for name 0 and for a name that means nothing here.
[[gnu::always_inline]] inline Object* look_up(const MemberCall& call, Kind kind, Word name,
                                              NameUse use = NameUse::needs_object) {
    if (!name) return nullptr;
    if (Object* object = call.member.names(kind).peek(name)) [[likely]]
        return object;
    return resolve(call, kind, name, use);
}
void check_names(const MemberCall& call, Kind kind, Names names);
// For calls that may name no object without being wrong.
Object* look_up_if_any(const MemberCall& call, Kind kind, Word name);

// These need the process's lock.
Object* resolve_locked(const MemberCall& call, Locked& locked, Kind kind, Word name, NameUse use);
Object& create_object(const Member& member, NameTable& table, Kind kind, Word name, const Site& site);
void mark_generated(const Member& member, Object& object);
// Null without --distinct-names.
NameClaim* claim_of(const Member& member, const Object& object);
// The table that has the name in this context, or the one that would get it.
NameTable& table_with(const Member& member, Kind kind, Word name);
// The live object that a deletion of the name is aimed at.
Object* find_to_delete(const MemberCall& call, Locked& locked, Kind kind, Word name);

// Reports the use of a placeholder, if its name still means something elsewhere.
void check_placeholder(const MemberCall& call, Object& object);

void generate(const MemberCall& call, Kind kind, Names names);
Object* generate(const MemberCall& call, Kind kind, Word name);

// `identifier` is GL_TEXTURE, GL_BUFFER_OBJECT_EXT or the like.
void label_named(const MemberCall& call, Word identifier, Word name, std::string_view text);
void check_labelled(const MemberCall& call, Word identifier, Word name);
void set_label(const MemberCall& call, Object* object, std::string_view text);

}  // namespace sharecheck
