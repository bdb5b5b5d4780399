// One GL command as its accesses, the reads first. Each goes to its store's history, and the worst hazards become
// findings. For the thread that has the context current. Only a suspected hazard leaves the inline functions.
#pragma once

#include "rules/objects/state/resets.hpp"

namespace sharecheck {

// In the image's own levels and layers.
struct ImagePart {
    ImageObject* image = nullptr;
    Region range;
    Certainty certainty = Certainty::all;
};

struct BufferPart {
    // What another context's mapping of the buffer means for the access.
    enum IfMapped : std::uint8_t { fails, fails_on_overlap, works };

    Buffer* buffer = nullptr;
    Bytes bytes;
    IfMapped if_mapped = fails;
};

// Takes the call's stack only if a history comes to need it. Most draws add nothing to any. The lock must not be held.
class SiteOnDemand {
public:
    [[gnu::always_inline]] explicit SiteOnDemand(const GlCall& call)
        : sink_(call.state.process.sink()),
          site_{call.where, call.state.process.moment, call.state.thread, call.function} {}

    [[gnu::always_inline]] operator const Site&() const {
        if (!std::exchange(has_stack_, true)) site_.where = sink_.pin(site_.where);
        return site_;
    }

private:
    Sink& sink_;
    mutable Site site_;
    mutable bool has_stack_ = false;
};

class Command {
public:
    enum Timing : std::uint8_t {
        queued,     // It runs when the GPU gets to it.
        immediate,  // Its reads are over when the call returns.
        review      // A draw that has been recorded and has run. Only writes that came in the meantime matter.
    };

    // No access is more certain than `limit`.
    [[gnu::always_inline]] explicit Command(const GlCall& call, Timing timing = queued,
                                            Certainty limit = Certainty::all)
        : call(call), site_(call), timing_(timing), limit_(limit) {}

    void read(const ImagePart& part) { touch(part, Mode::read); }
    void write(const ImagePart& part) { touch(part, Mode::write); }
    void read(const BufferPart& part) { touch(part, Mode::read); }
    void write(const BufferPart& part) { touch(part, Mode::write); }
    [[gnu::always_inline]] void touch(const ImagePart& part, Mode mode) {
        if (!part.image || part.range.empty() || !has_store(*part.image)) return;
        TexelStore& store = *part.image->store.get();
        const Region range = store.widened(part.image->in_store(part.range));
        if (range.empty()) return;
        if (mode == Mode::write) store.note_contents(range);
        touch(*part.image, store.history, Data::pixels, {range, {}, part.certainty, mode});
    }
    [[gnu::always_inline]] void touch(const BufferPart& part, Mode mode) {
        if (!part.buffer) return;
        Buffer& buffer = *part.buffer;
        // Not const, since GCC keeps a const aggregate in memory.
        Access access = buffer.access_to(part.bytes, mode);
        if (access.range.empty() || !has_store(buffer)) return;
        if (buffer.mapping.exclusive_to != ContextId{}) [[unlikely]]
            check_mapping(buffer, part.if_mapped, access);
        touch(buffer, buffer.history, Data::bytes, access);
    }
    // `access` is in the terms of the history's store.
    [[gnu::always_inline]] void touch(const Object& object, AccessHistory& history, Data data, const Access& access) {
        note_use(&history, access.range, access.mode);
        if (timing_ == queued || (timing_ == immediate && access.mode != Mode::read))
            history.record(call.state.progress, limited(access), site_);
        check(object, history, data, access);
        if (access.mode == Mode::replace) history.forget_reads(access.range);
    }
    // For a read that a driver is done with once it has been called, so that no later write can harm it.
    [[gnu::always_inline]] void check(const Object& object, AccessHistory& history, Data data, const Access& access) {
        if (history.may_collide(call.state.progress, access.mode)) [[unlikely]]
            find_races(object, history, data, limited(access));
    }
    // False for an object that a bind created empty, which is then reported.
    [[gnu::always_inline]] bool has_store(Object& object) {
        if (object.placeholder) [[unlikely]]
            placeholder_ = &object;
        return placeholder_ != &object;
    }
    void touch_surface(Mode mode);
    // For a call that needs the buffer unmapped, whether or not it touches any byte.
    bool finds_mapped(Buffer& buffer);
    // For a draw, which has inputs even if none of them is recorded anew.
    void note_inputs() {
        if (!std::exchange(has_inputs_, true)) call.state.outputs.clear();
    }
    // For the accesses that are still to come.
    void limit_to(Certainty limit) { limit_ = std::min(limit_, limit); }
    Certainty limit() const { return limit_; }
    bool is_review() const { return timing_ == review; }

    // Reports what was found. Returns true if there was anything.
    bool finish() {
        if (!found_ && !placeholder_) [[likely]]
            return false;
        report();
        return true;
    }

    const GlCall call;

private:
    struct Found {
        std::vector<Race> races;  // The worst for each object.
        const Buffer* mapped = nullptr;
        Severity mapped_severity = Severity::note;
    };

    [[gnu::always_inline]] Access limited(Access access) const {
        access.certainty = std::min(access.certainty, limit_);
        return access;
    }
    [[gnu::always_inline]] void note_use(const void* store, const Region& range, Mode mode) {
        if (mode != Mode::read) {
            if (has_inputs_) call.state.outputs.add(store, range);
        } else if (timing_ == immediate) {
            call.state.outputs.note_read_back(store, range);
        } else {
            note_inputs();
        }
    }
    // By value, so that the caller need not have the access in memory.
    void check_mapping(const Buffer& buffer, BufferPart::IfMapped if_mapped, Access access);
    void find_races(const Object& object, AccessHistory& history, Data data, const Access& access);
    void weigh(Race race, Mode mode);
    void report();

    const SiteOnDemand site_;
    const Timing timing_;
    Certainty limit_;
    bool has_inputs_ = false;
    Object* placeholder_ = nullptr;
    std::unique_ptr<Found> found_;
};

// Binding an object shows the context every write that is complete by then.
[[gnu::always_inline]] inline void rebind(const GlState& state, Buffer* buffer) {
    if (buffer) buffer->history.bind(state.progress);
}
[[gnu::always_inline]] inline void rebind(const GlState& state, Texture* texture) {
    if (!texture) return;
    texture->store->history.bind(state.progress);
    texture->parameters.history.bind(state.progress);
    if (texture->target == TextureTarget::buffer) [[unlikely]]
        rebind(state, texture->buffer.get());
}
inline void rebind(const GlState& state, ImageObject* image) {
    if (image) image->store->history.bind(state.progress);
    if (image && image->kind == Kind::texture) rebind(state, static_cast<Texture*>(image));
}
inline void rebind(const GlState& state, Sampler* sampler) {
    if (sampler) sampler->parameters.history.bind(state.progress);
}
inline void rebind(const GlState& state, Program* program) {
    if (!program) return;
    program->code.bind(state.progress);
    program->uniforms.bind(state.progress);
}
// Binding a container counts as binding its contents.
template <class T, std::size_t Count>
void rebind(const GlState& state, const Slots<T, Count>& contents) {
    if (state.group->ever_shared) contents.each([&](unsigned, T& object) { rebind(state, &object); });
}

// An object that the call takes by name is as good as newly bound.
template <class T>
T* direct(const GlCall& call, T* object) {
    rebind(call.state, object);
    return object;
}

}  // namespace sharecheck
