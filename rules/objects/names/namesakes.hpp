// A name that stands for nothing in the calling context: whose it may be, and the findings that say so.
// All need the process's lock.
#pragma once

#include "rules/objects/names/share_group.hpp"

namespace sharecheck {

// An object with the same name in another namespace.
struct Namesake {
    const Object* object = nullptr;
    GroupId group{};
    std::optional<Site> context_ended, group_ended;

    bool is_live() const { return object && !context_ended && !group_ended; }
};

Namesake find_namesake(const Member& member, Kind kind, Word name);
// `is_placeholder` when the call works on an empty object of that name, and does not fail.
void report_namesake(const Member& member, Reporter& report, const Namesake& namesake, bool is_placeholder);
// `creates` when the call makes a new object under the name.
void report_deleted(const Member& member, Reporter& report, const Object& object, bool creates);
bool check_es2_framebuffer(const Member& member, Reporter& report, Word name);

// What a call does with a name that stands for nothing.
enum class Intent : std::uint8_t { needs_object, defines, deletes };
// With --distinct-names, reports a name that somebody else was handed. Returns true if it is one.
bool check_distinct(const Member& member, Reporter& report, Kind kind, Word name, Intent intent);

}  // namespace sharecheck
