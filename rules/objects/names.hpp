// Creating, finding and deleting objects by name, and the rules on names. For the thread that has the context current.
#pragma once

#include <span>

#include "rules/objects/gl_state.hpp"

namespace sharecheck {

using Names = std::span<const std::uint32_t>;

enum class NameUse : std::uint8_t { needs_object, binds };
// For a name that peek() did not find: finds it, creates it or reports it.
Object* resolve(const GlCall& call, Kind kind, Word name, NameUse use);

// Null for name 0 and for a name that means nothing here.
[[gnu::always_inline]] inline Object* named(const GlCall& call, Kind kind, Word name,
                                            NameUse use = NameUse::needs_object) {
    if (!name) return nullptr;
    if (Object* object = call.state.names(kind).peek(name)) [[likely]]
        return object;
    return resolve(call, kind, name, use);
}
void check_names(const GlCall& call, Kind kind, Names names);
// For calls that may name no object without being wrong.
Object* named_if_any(const GlCall& call, Kind kind, Word name);

// These need the model's lock.
Object* resolve_locked(const GlCall& call, Locked& locked, Kind kind, Word name, NameUse use);
Object& create_object(GlState& state, NameTable& table, Kind kind, Word name, const Site& site);
// Reports an object that a bind created empty and that is now used, if its name means something elsewhere.
void check_stray(const GlCall& call, Locked& locked, Object& object);
// Frees the name of a deleted program or shader that nothing uses any more.
void sweep(GlState& state, Object& object);
void delete_locked(const GlCall& call, Locked& locked, Kind kind, Word name);

void generate(const GlCall& call, Kind kind, Names names);
void generate(const GlCall& call, Kind kind, Word name);
void delete_names(const GlCall& call, Kind kind, Names names);
void delete_name(const GlCall& call, Kind kind, Word name);

// `identifier` is GL_TEXTURE, GL_BUFFER_OBJECT_EXT or the like.
void label_named(const GlCall& call, Word identifier, Word name, std::string_view text);
void check_labelled(const GlCall& call, Word identifier, Word name);
void set_label(const GlCall& call, Object* object, std::string_view text);

}  // namespace sharecheck
