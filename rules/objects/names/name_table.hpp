// The objects of one kind in a share group or a context, by name. Only peek() works without the process's lock.
#pragma once

#include <forward_list>
#include <memory>
#include <vector>

#include "rules/objects/names/name_register.hpp"

namespace sharecheck {

class NameTable {
public:
    // Gives an object of the type that holds the state of that kind.
    using Maker = std::unique_ptr<Object> (*)(Kind);

    NameTable() = default;
    NameTable(const NameTable&) = delete;
    NameTable& operator=(const NameTable&) = delete;

    // The live object, or null. It may miss one while another thread changes the table, so null needs a find().
    [[gnu::always_inline]] Object* peek(Word name) const {
        const std::size_t bucket = hash(name) & mask_;  // Read before the array, which is published before the mask.
        Object* object = buckets_.get()[bucket];
        for (int step = 0; object && step < 8; ++step, object = object->next)
            if (object->live_name == name) return object;
        return nullptr;
    }

    // The object that has the name, or had it last and is still remembered.
    Object* find(Word name) const;
    Object* find_live(Word name) const;
    Object& create(Kind kind, Word name, Maker maker);
    void free_name(Object& object);

    bool empty() const { return live_ == 0; }
    // Null if no name was ever freed.
    const Object* last_deleted() const { return deleted_.newest(); }
    // Ordered by name.
    std::vector<Object*> live_objects() const;

    std::vector<SpareNames> spare_names;

private:
    // Oldest first. It is linked through the objects, so neither an empty table nor a deletion allocates.
    class DeletedQueue {
    public:
        std::size_t size() const { return size_; }
        const Object* newest() const { return size_ ? newest_ : nullptr; }
        const Object* oldest() const { return oldest_; }
        void push(Object& object);
        Object& pop();
        // It must hold at least three.
        void prefetch_oldest() const;

    private:
        Object *oldest_ = nullptr, *newest_ = nullptr;
        std::size_t size_ = 0;
    };

    // Deleted objects are remembered, for bindings that still hold them and for use-after-delete, up to this many.
    static constexpr std::size_t remembered = 4096;

    // Runs of names fall into distinct buckets, and so do aligned pointers.
    static std::size_t hash(Word name) { return static_cast<std::size_t>(name ^ name >> 4 ^ name >> 24); }
    void prefetch_bucket(Word name) const;
    void link(Object& object);
    void unlink(const Object& object);
    void grow();
    Object& allocate(Kind kind, Maker maker);

    Shared<Object*> only_bucket_;
    Shared<Shared<Object*>*> buckets_ = &only_bucket_;
    Shared<std::size_t> mask_;
    std::size_t live_ = 0;
    // Outgrown arrays stay, as a reader may be in one. Together they are smaller than the newest.
    std::forward_list<std::vector<Shared<Object*>>> arrays_;
    std::vector<std::unique_ptr<Object>> objects_;
    DeletedQueue deleted_;
    std::array<std::vector<Object*>, 2> spare_;  // Forgotten objects. Shaders are apart from their programs.
};

}  // namespace sharecheck
