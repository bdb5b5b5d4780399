// Changing an object, taking up another context's change by binding, and using the contents.
// For the thread that has the context current. Only a suspected hazard leaves these inline functions.
#pragma once

#include "rules/objects/parts.hpp"

namespace sharecheck {

inline bool is_acquired(const GlState& state, const Object& object) {
    return (object.acquired & state.progress.bit()) != 0;
}

// Reports a write that fails because a bind created its object empty.
void write_to_stray(const GlCall& call, Object& object);

inline void change(const GlCall& call, const Part& part) {
    Object* object = part.object;
    if (!object || object->external || (part.write == Write::exactly && part.region.empty())) return;
    if (object->stray && needs_store(part.write)) [[unlikely]]
        return write_to_stray(call, *object);
    object->stray = false;
    const Stamp former = object->change;
    object->contents.record(part.write, part.region,
                            former == call.state.progress.now() ? Contents::Change::same
                            : former                            ? Contents::Change::next
                                                                : Contents::Change::first);
    object->changed.set(call.site());
    object->change = call.state.progress.now();
    object->acquired = call.state.progress.bit();
}

void acquire_if_complete(const GlState& state, Object& object);

// Binding an object shows the context every change that is complete by then.
inline void acquire(const GlState& state, Object* object) {
    if (object && !is_acquired(state, *object)) [[unlikely]]
        acquire_if_complete(state, *object);
}

// Whether a call reads an object that is bound.
enum class Reach : std::uint8_t { no, maybe, yes };
// A change that every reader meets is one of level 0.
inline Reach reach_of(View view) { return view.level ? Reach::maybe : Reach::yes; }

// The worst of a call's uses of objects that its context has not acquired.
class Hazard {
public:
    enum When : bool { before_call, after_call };
    explicit Hazard(const GlCall& call, When when = before_call) : call_(call), when_(when) {}

    // `reach` is asked only once the object is suspect.
    template <class FindReach>
    void consider(Object& object, FindReach&& reach, const Region& read = {}) {
        if (!is_acquired(call_.state, object)) [[unlikely]]
            weigh(object, reach(), read);
    }
    void consider(const Part& part) {
        if (part.object)
            consider(
                *part.object, [] { return Reach::yes; }, part.region);
    }

    explicit operator bool() const { return object_ != nullptr; }
    void report() const {
        if (object_) [[unlikely]]
            report_found();
    }
    // For a hazard that arose while the call was running.
    void report_overlap() const;

private:
    void weigh(Object& object, Reach reach, const Region& read);
    void report_found() const;

    const GlCall& call_;
    When when_;
    Object* object_ = nullptr;
    Rule rule_{};
    Severity severity_ = Severity::note;
    bool proven_ = false;
    Stamp change_ = 0;
};

inline void use(const GlCall& call, const Part& part) {
    Hazard hazard(call);
    hazard.consider(part);
    hazard.report();
}

void report_lost(const GlCall& call);
inline void check_not_lost(const GlCall& call) {
    if (call.state.group->lost) [[unlikely]]
        report_lost(call);
}
void note_reset_status(const GlCall& call, Word status);

}  // namespace sharecheck
