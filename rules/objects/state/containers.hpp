// Container objects, which hold other objects, and a context's bindings of them.
// Only the thread that has the context current changes them, but for EXT framebuffers, which are all Shared.
#pragma once

#include "rules/objects/state/images.hpp"

namespace sharecheck {

struct Framebuffer : Object {
    static constexpr unsigned colour_slots = 8, depth_slot = 8, stencil_slot = 9;
    static constexpr std::uint32_t first_draw_buffer = 0xFFFFFFF0;

    Framebuffer() : Object(Kind::framebuffer) {}
    void reset() override {
        attachments = {};
        draw_buffers = first_draw_buffer;
        read_buffers = 1;
        bound_as_core = false;
    }
    std::size_t footprint() const override { return sizeof(Framebuffer); }

    PartSlots<ImageObject, stencil_slot + 1, Shared<Slice>> attachments;
    Shared<std::uint32_t> draw_buffers = first_draw_buffer;  // Four bits for each: a colour slot, or none.
    Shared<std::uint32_t> read_buffers = 1;                  // A set of colour slots.
    Shared<bool> bound_as_core;
};

// A framebuffer object, the surface, or neither when the name means nothing to us.
struct Target {
    Framebuffer* object = nullptr;
    bool is_surface = false;
};

class FramebufferBinding {
public:
    Target get() const { return {object_.get(), is_surface_}; }
    void set(Target target) {
        object_.set(target.object);
        is_surface_ = target.is_surface;
    }
    void drop(const Object& gone) {
        if (object_.get() == &gone) set({nullptr, true});
        if (Framebuffer* framebuffer = object_.get()) framebuffer->attachments.drop(gone);
    }

private:
    Reference<Framebuffer> object_;
    bool is_surface_ = true;
};

// What a vertex array object holds.
struct VertexArrays {
    // The generic attributes come first, then the fixed-function arrays. The indices have the last slot.
    static constexpr unsigned generic = 16, count = 32, element_slot = 32;

    struct Binding {
        std::uint32_t offset = 0, stride = 16, divisor = 0;
    };
    struct Attribute {
        std::uint8_t binding = 0;
        std::uint8_t size = 16;  // In bytes. 0 when it is unknown.
        std::uint16_t offset = 0;
    };

    VertexArrays() {
        for (std::uint8_t index = 0; index < count; ++index) attributes[index].binding = index;
    }

    Slots<Buffer, element_slot + 1> buffers;
    std::array<Binding, count> bindings;
    std::array<Attribute, count> attributes;
    std::uint32_t enabled = 0;
};

using FeedbackBuffers = PartSlots<Buffer, 4, Bytes>;

// The object of a kind whose state a context also has a nameless copy of.
template <Kind its_kind, class Contents>
struct Container : Object {
    Container() : Object(its_kind) {}
    void reset() override { contents = {}; }
    std::size_t footprint() const override { return sizeof(Container); }

    Contents contents;
};
using VertexArray = Container<Kind::vertex_array, VertexArrays>;
using TransformFeedback = Container<Kind::transform_feedback, FeedbackBuffers>;

template <class T>
struct ContainerBinding {
    auto& current() {
        T* object = bound.get();
        return object ? object->contents : nameless;
    }

    Reference<T> bound;
    decltype(T::contents) nameless;
};

}  // namespace sharecheck
