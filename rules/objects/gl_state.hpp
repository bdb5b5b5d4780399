// A share group's objects, and the GL state of one context that decides which objects a call touches.
//
// Only the thread that has a context current changes its GlState, with no lock. Other threads, holding the model's
// lock, may read its Shared parts and its name tables.
#pragma once

#include <unordered_map>

#include "rules/checker.hpp"
#include "rules/objects/name_table.hpp"
#include "rules/objects/ordering.hpp"
#include "rules/reporter.hpp"

namespace sharecheck {

struct ShareGroup {
    explicit ShareGroup(GroupId id);

    NameTable& names(Kind kind) { return tables_[number(kind == Kind::shader ? Kind::program : kind)]; }
    const NameTable& names(Kind kind) const { return const_cast<ShareGroup&>(*this).names(kind); }
    bool empty() const;
    void add(GlState& member);
    void remove(GlState& member);
    // Remembers the containers and queries of a member that is gone, in case a later context uses their names.
    void bury(GlState& member, const Site& site);
    const Object* buried(Kind kind, Word name) const;

    const GroupId id;
    const std::shared_ptr<Lanes> lanes = std::make_shared<Lanes>();
    Shared<bool> ever_shared;       // It has had two contexts.
    Shared<bool> has_missed_calls;  // Its names and changes are not all known, so the object rules are off.
    Shared<bool> has_strays;        // A bind has created an object in it.
    Shared<bool> lost;
    std::vector<GlState*> members;
    std::optional<Site> reset, ended;
    std::map<GroupId, Site> refused_partners;  // wglShareLists calls that returned FALSE.

private:
    std::array<NameTable, number(Kind::framebuffer) + 1> tables_;
    std::map<Kind, NameTable> buried_;
    std::vector<std::uint8_t> free_lanes_;  // The one that has been free longest comes first.
};

enum class BufferTarget : std::uint8_t {
    array,
    pack,
    unpack,
    copy_read,
    copy_write,
    uniform,
    storage,
    atomic_counter,
    transform_feedback,
    texture,
    draw_indirect,
    dispatch_indirect,
    query,
    parameter,
    element,
    none
};

inline constexpr std::size_t texture_units = 64, fixed_function_units = 8;
using TextureUnit = Slots<number(TextureTarget::none)>;

// Binding points through which shaders reach a part of an object.
template <std::size_t Count, class Extent>
struct ShaderBindings : Slots<Count> {
    void place(Word index, Object* object, const Extent& extent) {
        this->set(index, object);
        if (index < Count) extents[index] = extent;
    }

    std::array<Extent, Count> extents{};
};

struct Draw {
    unsigned sources = 0;  // A set of DrawSource.
    Region arguments;      // Of the indirect buffer if it takes one, else of the index buffer.
};

// State that glPushAttrib saves.
struct Switches {
    std::uint32_t unit = 0;
    std::array<std::uint8_t, fixed_function_units> enabled_targets{};  // Sets of TextureTarget.
    bool fragment_program = false, depth_test = false, discard = false;
    std::uint8_t colour_masks = 0xFF;  // The draw buffers that may be written.
    bool depth_mask = true;
    bool scissor_test = false;
    std::optional<Region> viewport = everywhere, scissor = everywhere;  // Empty when there are several.
    Word list_base = 0;
};

struct SavedAttributes {
    Word mask = 0;
    Switches switches;
    std::vector<TextureUnit> textures;
};

// What glPushClientAttrib saves.
struct SavedClientAttributes {
    Word mask = 0;
    std::uint32_t unit = 0;
    Slots<number(BufferTarget::element)> buffers;
    std::optional<Reference> vertex_array;  // Empty for the default one.
    Container arrays;
};

struct ListCompilation {
    Word name = 0;
    bool execute = false;
    Site site;
    ListSteps steps;
    bool ends_with_draw = false;
    std::optional<bool> ends_inside_begin;
};

// An image unit or a buffer binding that a program writes through.
struct StorePoint {
    Resource resource;
    std::uint32_t unit = 0;  // When the program was first used.
    bool proven = false;
};

// What a context has learnt of a program or a display list, so that using it again takes no lock.
struct Learnt {
    std::uint32_t serial = 0, revision = 0;
    std::optional<std::vector<Resource>> resources;
    std::optional<std::uint32_t> vertex_inputs;
    std::vector<StorePoint> stores;
    std::shared_ptr<const ListSteps> steps;
};

struct GlState {
    GlState(Checker& checker, Context& context) : checker(checker), context(context) {}

    void enter(const std::shared_ptr<ShareGroup>& new_group);
    void start(const Thread& owner) { thread = &owner; }
    // Needs the model's lock.
    void flush();
    // After another context's state was copied over this one's.
    void forget_attributes();

    NameTable& names(Kind kind) {
        return is_per_context(kind) ? own_names_[number(kind) - number(Kind::framebuffer)] : group->names(kind);
    }
    bool trusted() const { return !group->has_missed_calls && !checker.model.has_missed_calls; }
    Container& vertex_array() { return bound_or(Kind::vertex_array, default_vertex_array); }
    Container& transform_feedback() { return bound_or(Kind::transform_feedback, default_transform_feedback); }
    // Returns the entry, and whether it still describes the object.
    std::pair<Learnt&, bool> learnt(const Object& object);
    bool holds(const Object& object) const;
    // Deleting an object unbinds it in the deleting context, and detaches it from the containers bound there.
    void drop(const Object& object);

    Checker& checker;
    Context& context;
    Shared<ShareGroup*> group;
    const Thread* thread = nullptr;
    Progress progress;
    std::unique_ptr<ListCompilation> compiling;
    Switches switches;

    Slots<number(BufferTarget::element)> buffers;
    Shared<std::uint64_t> units_used;
    std::array<TextureUnit, texture_units> textures;
    ShaderBindings<64, Region> uniform_buffers;
    ShaderBindings<32, Region> storage_buffers;
    ShaderBindings<8, Region> atomic_counter_buffers;
    Slots<64> samplers;
    ShaderBindings<32, View> images;
    std::uint32_t writable_images = 0;
    // By Kind: the renderbuffer, program, draw framebuffer, vertex array, pipeline and transform feedback object.
    Slots<number(Kind::shader)> bound;
    Reference read_framebuffer;
    Container default_vertex_array, default_transform_feedback;
    bool draws_to_surface = true, reads_from_surface = true, uses_program = false, capturing_vertices = false;
    std::uint32_t client_unit = 0;
    std::vector<SavedAttributes> attribute_stack;
    std::vector<SavedClientAttributes> client_attribute_stack;

    std::optional<Site> inside_begin, special_render_mode;
    bool has_select_buffer = false, has_feedback_buffer = false;
    bool unflushed_drawing = false;
    Shared<bool> draw_surface_dead, read_surface_dead;

    unsigned list_depth = 0, list_budget = 0;
    std::optional<Draw> watched_draw;  // One that began with no hazard and has not ended.
    std::shared_ptr<const Fence> awaited_fence;
    bool waits_for_sync = false;
    OpenFindings wait_findings;
    std::unordered_map<const Object*, std::pair<Stamp, Rule>> used_too_early;  // The change, and what was reported.

private:
    Container& bound_or(Kind kind, Container& fallback) {
        Object* object = bound[number(kind)];
        return object ? *object->container : fallback;
    }

    std::array<NameTable, number(Kind::shader) - number(Kind::framebuffer)> own_names_;
    std::unordered_map<const Object*, Learnt> learnt_;
    // Bindings may point into a group that wglShareLists took the context out of.
    std::vector<std::shared_ptr<ShareGroup>> groups_;
};

// One GL call on a context that we follow. It is the first argument of each verb in calls/gl.txt.
struct GlCall {
    GlState& state;
    std::uint64_t where;
    Function function;

    Site site() const { return state.checker.site(*state.thread, where, function); }
};

// Holds the model's lock for the slow part of a GL call, and delivers its findings once the lock is gone.
class Locked {
public:
    explicit Locked(const GlCall& call, OpenFindings* open = nullptr);
    ~Locked() noexcept(false);

    Model& model;
    const Site site;
    Reporter report;

private:
    std::unique_lock<std::mutex> guard_;
};

}  // namespace sharecheck
