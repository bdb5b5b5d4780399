// What every GL object has: a name and a life. Also the bindings and attachments that hold one.
//
// Ordinary GL calls take no lock, so what they touch is Shared. The rest is guarded by the process's lock.
// An Object's memory lasts as long as its NameTable, and is only ever reused for another Object of the same kind.
#pragma once

#include <bit>
#include <optional>
#include <string>

#include "rules/objects/names/kind.hpp"
#include "rules/record.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

struct Object {
    explicit Object(Kind kind) : kind(kind) {}
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;
    virtual ~Object() = default;

    // Makes what its kind adds as good as new.
    virtual void reset() {}
    // Before it is reused: brings into the cache what lies `depth` pointers away from it, once the nearer is there.
    virtual void prefetch(unsigned /*depth*/) const {}
    // About how much memory it takes, without its label.
    virtual std::size_t footprint() const { return sizeof(Object); }
    ObjectName in_findings() const { return {std::string(name_of(kind)), name, label}; }

    Shared<Word> live_name;        // 0 once the name is free.
    Shared<Object*> next;          // In the NameTable's bucket.
    Shared<std::uint32_t> serial;  // Changes when the memory is reused.
    // A bind created it while its name meant something in another context, and it has been given no contents.
    Shared<bool> placeholder;
    const Kind kind;
    bool generated = false;  // The driver chose the name.
    ContextId creator{};
    Object* next_deleted = nullptr;  // In the NameTable's queue.
    Word name = 0;
    Site created;
    std::optional<Site> deleted;
    Site deleter_made_current;  // The bind of the context that deleted it.
    std::string label;
};

// Holds an object, not its name: it outlasts the name's deletion and is not fooled by the name's reuse.
template <class T>
class Reference {
public:
    T* get() const {
        T* object = object_;
        return object && object->serial == serial_ ? object : nullptr;
    }
    void set(T* object) {
        object_ = object;
        if (object) serial_ = object->serial;
    }
    void drop(const Object& gone) {
        if (get() == &gone) set(nullptr);
    }

private:
    Shared<T*> object_;
    Shared<std::uint32_t> serial_;
};

// Binding or attachment points. One thread writes them at a time.
template <class T, std::size_t Count>
class Slots {
    static_assert(Count <= 64);

public:
    T* operator[](Word index) const { return index < Count ? slots_[index].get() : nullptr; }

    void set(Word index, T* object) {
        if (index >= Count) return;
        slots_[index].set(object);
        used_ = used_ | std::uint64_t{1} << index;
    }

    // Calls visit(index, object) for the filled slots among `mask`.
    template <class Visit>
    void each(Visit&& visit, std::uint64_t mask = ~std::uint64_t{0}) const {
        for (std::uint64_t left = used_ & mask; left; left &= left - 1) {
            const auto index = static_cast<unsigned>(std::countr_zero(left));
            if (T* object = slots_[index].get()) visit(index, *object);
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
    std::array<Reference<T>, Count> slots_;
};

}  // namespace sharecheck
