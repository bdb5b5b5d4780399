// Buffers, and the points that they are bound to. Ordinary calls touch all of this with no lock.
#pragma once

#include "rules/objects/history/access_history.hpp"
#include "rules/objects/names/object.hpp"
#include "rules/objects/state/regions.hpp"

namespace sharecheck {

// Any context of the group may end a mapping, or start the next.
struct Mapping {
    Site site() const { return {where, moment, thread, function}; }
    void start(const Site& site, const Bytes& bytes, ContextId owner) {
        where = site.where;
        moment = site.moment;
        thread = site.thread;
        function = site.function;
        offset = bytes.offset;
        size = bytes.size;
        exclusive_to = owner;
    }
    void end() {
        exclusive_to = ContextId{};
        writes_at_end = false;
    }

    Shared<ContextId> exclusive_to;  // None unless it is mapped without the persistent bit.
    Shared<bool> writes_at_end;
    Shared<Function> function = no_function;
    Shared<ThreadId> thread;
    Shared<std::uint64_t> where;
    Shared<Moment> moment;
    Shared<Word> offset, size;
};

struct Buffer : Object {
    Buffer() : Object(Kind::buffer) {}
    void reset() override {
        history.forget_all();
        size = Bytes::rest;
        is_immutable = false;
        mapping.end();
    }
    void prefetch(unsigned depth) const override { history.prefetch(depth); }
    std::size_t footprint() const override { return sizeof(Buffer) + history.footprint(); }

    // A range that reaches the end is extended beyond it, so that it compares as whole with one of unknown size.
    // All bytes from 4 GB on count as one, which is only ever possibly touched.
    [[gnu::always_inline]] Access access_to(const Bytes& bytes, Mode mode) const {
        if (static_cast<std::int64_t>(bytes.size) <= 0) return {};
        const Word end = bytes.offset + bytes.size;
        const bool is_far = bytes.offset >= Region::unbounded - 1;
        const std::uint32_t from = is_far ? Region::unbounded - 1 : clamped(bytes.offset);
        const std::uint32_t to = is_far || end >= size ? Region::unbounded : clamped(end);
        const bool is_cut = is_far || (end > Region::unbounded && end < size);
        return {{{from, 0, 0, 0}, {to, Region::unbounded, Region::unbounded, Region::unbounded}},
                bytes.spacing,
                is_cut ? Certainty::possible : bytes.certainty,
                mode};
    }

    AccessHistory history;
    Shared<Word> size = Bytes::rest;
    Shared<bool> is_immutable;
    Mapping mapping;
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

// Binding points that each hold a part of an object.
template <class T, std::size_t Count, class Part>
struct PartSlots : Slots<T, Count> {
    void place(Word index, T* object, const Part& part) {
        this->set(index, object);
        if (index < Count) parts[index] = part;
    }

    std::array<Part, Count> parts{};
};

// Only its context's thread reads the ranges.
struct BufferBindings {
    bool holds(const Object& object) const {
        return targets.holds(object) || uniform.holds(object) || storage.holds(object) || atomic_counter.holds(object);
    }
    void drop(const Object& object) {
        targets.drop(object);
        uniform.drop(object);
        storage.drop(object);
        atomic_counter.drop(object);
    }

    Slots<Buffer, number(BufferTarget::element)> targets;
    PartSlots<Buffer, 64, Bytes> uniform;
    PartSlots<Buffer, 32, Bytes> storage;
    PartSlots<Buffer, 8, Bytes> atomic_counter;
};

}  // namespace sharecheck
