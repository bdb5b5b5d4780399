// Who owns which names: share groups, and the contexts that are their members.
// The process's lock guards it all, except what is marked Shared.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "rules/findings/reporter.hpp"
#include "rules/objects/names/bindless_handles.hpp"
#include "rules/objects/names/name_table.hpp"
#include "rules/users.hpp"

namespace sharecheck {

struct Member;

struct ShareGroup {
    explicit ShareGroup(GroupId id);

    NameTable& names(Kind kind) const { return *tables[number(table_kind(kind))]; }
    bool empty() const;
    // Remembers the containers and queries of a member that is gone, in case a later context uses their names.
    void bury(Member& member, const Site& site);
    const Object* buried(Kind kind, Word name) const;
    // Turns its object rules off, and has the report say why.
    void missed_calls(Sink& sink, std::string_view reason);

    const GroupId id;
    // By Kind. ANGLE can have one table serve several groups.
    std::array<std::shared_ptr<NameTable>, number(Kind::framebuffer) + 1> tables;
    Shared<bool> ever_shared;       // A second context has had a way to its objects.
    Shared<bool> has_missed_calls;  // Its names and accesses are not all known, so the object rules are off.
    Shared<bool> has_placeholders;
    Shared<bool> lost;
    Shared<unsigned> unseen;  // What it does that cannot be followed. See unseen.hpp.
    Users users;
    std::vector<Member*> members;
    std::optional<Site> reset, ended;
    std::map<GroupId, Site> refused_partners;  // wglShareLists calls that returned FALSE.
    // Groups that wglShareLists moved a member to. Some drivers may have taken the other members along.
    std::set<GroupId> maybe_merged_with;
    HandleRecords<HandleOrigin> handle_origins;
    Shared<std::uint32_t> refused_operations;  // How often glGetError has given a member GL_INVALID_OPERATION.

private:
    std::map<Kind, NameTable> buried_;
};

struct ShareGroups {
    // The context's own containers die now, and its group's objects too if it is the last.
    void leave(Member& member, const Site& site);
    // Tells the census when two groups have been handed the same name.
    void note_generated(const Member& member, Kind kind, Word name);

    std::map<GroupId, std::shared_ptr<ShareGroup>> live;
    std::deque<std::shared_ptr<ShareGroup>> ended;  // The latest few, for names that died with them.
    std::unique_ptr<NameRegister> distinct;         // Null without --distinct-names. Set before any context exists.

private:
    void retire_names(NameTable& table, Kind kind, NameClaim::Fate fate, const Site& site) const;

    // Drivers count from 1, so groups that overlap at all do so in their first names.
    std::array<std::array<GroupId, 32>, number(Kind::shader)> first_owners_{};
};

// What the object rules need to know of a context.
struct ContextFacts {
    ContextId id{};
    Api api = Api::wgl;
    DisplayHandle display;
    std::optional<Profile> profile;
    int requested_major = 1, major = 1;  // The latter is the driver's once it is known.
    bool lacks_shaders = false;

    ContextId in_findings() const { return id; }
};

// A context as an owner of names. The thread that has it current may read this with no lock.
struct Member {
    Member(CheckedProcess& process, ShareGroups& groups, NameTable::Maker maker, const ContextFacts& context)
        : process(process), groups(groups), maker(maker), context(context) {}

    // Leaves its former group, if it has one, with no trace.
    void join(const std::shared_ptr<ShareGroup>& joined);
    NameTable& names(Kind kind) const { return *tables_[number(kind)].get(); }
    bool trusted() const { return !group->has_missed_calls && !process.has_missed_calls; }
    // Adds to the report's timeline.
    void record(EventKind kind, const Site& site, std::uint32_t surface = 0, std::uint32_t fence = 0) const;

    CheckedProcess& process;
    ShareGroups& groups;
    const NameTable::Maker maker;
    ContextFacts context;
    ThreadId thread{};  // The last to make it current.
    Site made_current;
    Shared<ShareGroup*> group;

private:
    std::array<Shared<NameTable*>, number(Kind::shader) + 1> tables_;
    std::array<NameTable, number(Kind::shader) - number(Kind::framebuffer)> own_tables_;
    // Bindings may point into a group that wglShareLists took the context out of.
    std::vector<std::shared_ptr<ShareGroup>> joined_;
};

// One GL call on a context that we follow.
struct MemberCall {
    Member& member;
    std::uint64_t where;
    Function function;

    Site site() const { return member.process.site(member.thread, where, function); }
};

// Holds the process's lock for the slow part of a GL call, and delivers its findings once the lock is gone.
class Locked {
public:
    explicit Locked(const MemberCall& call, OpenFindings* open = nullptr);
    ~Locked() noexcept(false);

    Reporter report;
    const Site& site = report.site();

private:
    std::unique_lock<std::mutex> guard_;
};

}  // namespace sharecheck
