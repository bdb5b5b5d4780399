// A GL object, and the bindings and containers that hold one.
//
// Ordinary GL calls take no lock, so what they touch is Shared. The rest is guarded by the model's lock.
// An Object's memory lasts as long as its NameTable and is only ever reused for another Object of that table.
#pragma once

#include <array>
#include <bit>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rules/facts.hpp"
#include "rules/objects/contents.hpp"
#include "rules/objects/shader_source.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

struct Fence;
struct GlCall;
struct Object;

enum class Kind : std::uint8_t {
    // Share groups own these.
    texture,
    buffer,
    renderbuffer,
    sampler,
    program,
    sync,
    list,
    assembly_program,
    memory,
    semaphore,
    // Contexts own these. A framebuffer that glBindFramebufferEXT binds first belongs to the group.
    framebuffer,
    vertex_array,
    pipeline,
    transform_feedback,
    query,
    vendor_fence,
    // Shaders take their names from the programs' table.
    shader
};
inline constexpr std::array shared_kinds{Kind::texture, Kind::buffer,   Kind::renderbuffer, Kind::sampler,
                                         Kind::program, Kind::sync,     Kind::list,         Kind::assembly_program,
                                         Kind::memory,  Kind::semaphore};
constexpr bool is_per_context(Kind kind) { return kind >= Kind::framebuffer && kind != Kind::shader; }
constexpr bool is_container(Kind kind) { return kind >= Kind::framebuffer && kind <= Kind::transform_feedback; }

constexpr std::string_view name_of(Kind kind) {
    constexpr std::string_view names[] = {"texture",
                                          "buffer",
                                          "renderbuffer",
                                          "sampler",
                                          "program",
                                          "sync object",
                                          "display list",
                                          "assembly program",
                                          "memory object",
                                          "semaphore",
                                          "framebuffer",
                                          "vertex array",
                                          "program pipeline",
                                          "transform feedback object",
                                          "query",
                                          "fence object",
                                          "shader"};
    return names[number(kind)];
}

// Holds an object, not its name: it outlasts the name's deletion and is not fooled by the name's reuse.
class Reference {
public:
    Object* get() const;
    void set(Object* object);

private:
    Shared<Object*> object_;
    Shared<std::uint32_t> serial_;
};

// Binding or attachment points. One thread writes them at a time.
template <std::size_t Count>
class Slots {
    static_assert(Count <= 64);

public:
    Object* operator[](Word index) const { return index < Count ? slots_[index].get() : nullptr; }

    void set(Word index, Object* object) {
        if (index >= Count) return;
        slots_[index].set(object);
        used_ = used_ | std::uint64_t{1} << index;
    }

    // Calls visit(index, object) for the filled slots among `mask`.
    template <class Visit>
    void each(Visit&& visit, std::uint64_t mask = ~std::uint64_t{0}) const {
        for (std::uint64_t left = used_ & mask; left; left &= left - 1) {
            const auto index = static_cast<unsigned>(std::countr_zero(left));
            if (Object* object = slots_[index].get()) visit(index, *object);
        }
    }

    bool holds(const Object& wanted) const {
        bool found = false;
        each([&](unsigned, const Object& object) { found = found || &object == &wanted; });
        return found;
    }

    void drop(const Object& gone) {
        each([&](unsigned index, const Object& object) {
            if (&object == &gone) set(index, nullptr);
        });
    }

private:
    Shared<std::uint64_t> used_;
    std::array<Reference, Count> slots_;
};

// The attachments of a framebuffer, vertex array, program pipeline or transform feedback object.
struct Container {
    static constexpr unsigned colour_slots = 8, depth_slot = 8, stencil_slot = 9;
    // A vertex array has the generic buffer bindings, then the fixed-function arrays, then the indices.
    static constexpr unsigned generic_arrays = 16, element_slot = 32;
    static constexpr unsigned compute_slot = 5;

    Slots<33> slots;
    std::array<Shared<Offset>, element_slot> offsets;  // Of vertex arrays and transform feedback buffers.
    std::array<Shared<View>, stencil_slot + 1> views;
    Shared<std::uint32_t> enabled_arrays;
    Shared<std::uint64_t> attribute_bindings = 0xFEDCBA9876543210;  // Four bits for each generic attribute.
    Shared<std::uint32_t> draw_buffers = 0xFFFFFFF0;                // Four bits for each: a colour slot, or none.
    Shared<std::uint32_t> read_buffers = 1;                         // A set of colour slots.
};

using ListSteps = std::vector<std::function<void(GlCall&)>>;

// What few objects have.
struct Details {
    std::string label;
    std::shared_ptr<const Fence> fence;
    std::shared_ptr<const ListSteps> steps;
    std::shared_ptr<const Stores> stores;
    std::vector<Object*> shaders;  // Attached to this program.
    unsigned attachments = 0;      // Programs that this shader is attached to.
};

class SharedSite {
public:
    Site get() const { return {where_, moment_, thread_, function_}; }
    void set(const Site& site) {
        where_ = site.where;
        moment_ = site.moment;
        thread_ = site.thread;
        function_ = site.function;
    }

private:
    Shared<std::uint64_t> where_;
    Shared<Moment> moment_;
    Shared<ThreadId> thread_;
    Shared<Function> function_ = no_function;
};

enum class Texels : std::uint8_t { colour, depth, compressed };

// A context's lane in the low bits, and that context's time above them. See ordering.hpp.
using Stamp = std::uint64_t;

struct Object {
    static constexpr std::uint64_t all_contexts = ~std::uint64_t{0};

    Shared<Word> live_name;  // 0 once the name is free.
    Shared<Object*> next;    // In the NameTable's bucket.
    // The lanes whose contexts may use the present contents. One test of it clears an ordinary bind or draw.
    Shared<std::uint64_t> acquired = all_contexts;
    Shared<std::uint32_t> serial;  // Changes when the memory is reused.
    Shared<TextureTarget> target = TextureTarget::none;
    Shared<bool> bordered;  // A texture with a border, which core and ES contexts lack.
    Shared<bool> stray;     // A bind created it, and it has been given no contents.
    Shared<bool> external;  // Its contents come from outside the share group.
    Shared<bool> doomed;    // A deleted program or shader, which keeps its name while it is in use.
    Shared<bool> mapped_to_write;
    Shared<bool> has_buffer_range;  // A buffer texture that reaches only a part of its buffer.
    Shared<Texels> texels;
    Shared<bool> has_stores;         // A program that writes to images or buffers.
    Shared<bool> bound_as_core;      // A framebuffer.
    Shared<std::uint32_t> revision;  // Counts links of a program and definitions of a list.
    Shared<Stamp> change;            // 0 before the first.
    SharedSite changed;
    Contents contents;
    Shared<Word> mapping_offset, mapping_size;
    Reference buffer;                      // Of a buffer texture.
    std::unique_ptr<Container> container;  // The pointer never changes.

    Kind kind = Kind::texture;
    bool generated = false;    // The driver chose the name.
    bool in_pipeline = false;  // We do not follow when pipelines let go of a deleted program.
    ContextId creator{};
    Word name = 0;
    Site created;
    std::optional<Site> deleted;
    std::unique_ptr<Details> details;

    Details& more() {
        if (!details) details = std::make_unique<Details>();
        return *details;
    }
};

inline Object* Reference::get() const {
    Object* object = object_;
    return object && object->serial == serial_ ? object : nullptr;
}

inline void Reference::set(Object* object) {
    object_ = object;
    if (object) serial_ = object->serial;
}

}  // namespace sharecheck
