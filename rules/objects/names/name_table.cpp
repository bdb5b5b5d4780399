#include "rules/objects/names/name_table.hpp"

#include <algorithm>
#include <utility>

#include "rules/prefetch.hpp"

namespace sharecheck {

void NameTable::DeletedQueue::push(Object& object) {
    (size_ ? newest_->next_deleted : oldest_) = &object;
    newest_ = &object;
    ++size_;
}

Object& NameTable::DeletedQueue::pop() {
    --size_;
    return *std::exchange(oldest_, oldest_->next_deleted);
}

// The next objects to be reused have long left the cache. Each comes back in three steps, one for each pointer.
void NameTable::DeletedQueue::prefetch_oldest() const {
    constexpr std::size_t most_bytes = 256;
    const Object* second = oldest_->next_deleted;
    prefetch_bytes(second->next_deleted, most_bytes);
    second->prefetch(1);
    oldest_->prefetch(2);
}

Object* NameTable::find(Word name) const {
    Object* object = buckets_.get()[hash(name) & mask_];
    while (object && object->name != name) object = object->next;
    return object;
}

Object* NameTable::find_live(Word name) const {
    Object* object = find(name);
    return object && object->live_name ? object : nullptr;
}

void NameTable::prefetch_bucket(Word name) const { __builtin_prefetch(&buckets_.get()[hash(name) & mask_]); }

void NameTable::link(Object& object) {
    Shared<Object*>& head = buckets_.get()[hash(object.name) & mask_];
    object.next = head;
    head = &object;
}

void NameTable::unlink(const Object& object) {
    Shared<Object*>* link = &buckets_.get()[hash(object.name) & mask_];
    while (*link && *link != &object) link = &(*link)->next;
    if (*link) *link = object.next;
}

void NameTable::grow() {
    std::vector<Object*> linked;
    for (std::size_t bucket = 0; bucket <= mask_; ++bucket)
        for (Object* object = buckets_.get()[bucket]; object; object = object->next) linked.push_back(object);
    const std::size_t count = std::max<std::size_t>(16, 2 * (mask_ + 1));
    buckets_ = arrays_.emplace_front(count).data();
    mask_ = count - 1;
    for (Object* object : linked) link(*object);
}

Object& NameTable::allocate(Kind kind, Maker maker) {
    if (deleted_.size() > remembered) {
        Object& oldest = deleted_.pop();
        deleted_.prefetch_oldest();
        prefetch_bucket(deleted_.oldest()->name);
        unlink(oldest);
        oldest.serial = oldest.serial + 1;
        spare_[oldest.kind == Kind::shader].push_back(&oldest);
    }
    std::vector<Object*>& spare = spare_[kind == Kind::shader];
    if (spare.empty()) {
        if (objects_.size() >= mask_) grow();
        return *objects_.emplace_back(maker(kind));
    }
    Object& object = *spare.back();
    spare.pop_back();
    object.placeholder = object.generated = false;
    object.deleted.reset();
    object.label.clear();
    object.reset();
    return object;
}

Object& NameTable::create(Kind kind, Word name, Maker maker) {
    if (Object* former = find(name)) {
        free_name(*former);
        unlink(*former);
    }
    // Most drivers count their names up.
    prefetch_bucket(name + 1);
    Object& object = allocate(kind, maker);
    object.name = name;
    object.live_name = name;
    link(object);
    ++live_;
    return object;
}

void NameTable::free_name(Object& object) {
    if (!object.live_name) return;
    object.live_name = 0;
    --live_;
    deleted_.push(object);
}

std::vector<Object*> NameTable::live_objects() const {
    std::vector<Object*> objects;
    for (std::size_t bucket = 0; bucket <= mask_; ++bucket)
        for (Object* object = buckets_.get()[bucket]; object; object = object->next)
            if (object->live_name) objects.push_back(object);
    std::ranges::sort(objects, {}, &Object::name);
    return objects;
}

}  // namespace sharecheck
