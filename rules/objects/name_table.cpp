#include "rules/objects/name_table.hpp"

#include <algorithm>

namespace sharecheck {

Object* NameTable::find(Word name) const {
    Object* object = buckets_.get()[hash(name) & mask_];
    while (object && object->name != name) object = object->next;
    return object;
}

Object* NameTable::find_live(Word name) const {
    Object* object = find(name);
    return object && object->live_name ? object : nullptr;
}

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

Object& NameTable::allocate(Kind kind) {
    if (deleted_.size() > remembered) {
        Object& object = *deleted_.front();
        deleted_.pop_front();
        unlink(object);
        object.serial = object.serial + 1;
        object.acquired = Object::all_contexts;
        object.target = TextureTarget::none;
        for (Shared<bool>* flag : {&object.bordered, &object.stray, &object.external, &object.doomed,
                                   &object.mapped_to_write, &object.has_stores, &object.bound_as_core})
            *flag = false;
        object.change = 0;
        object.changed.set({});
        object.contents = {};
        object.texels = Texels::colour;
        object.buffer.set(nullptr);
        if (object.container) *object.container = {};
        object.generated = object.in_pipeline = false;
        object.deleted.reset();
        return object;
    }
    if (unused_in_block_ == 0)
        unused_in_block_ = blocks_.emplace_front(std::clamp<std::size_t>(allocated_, 4, 256)).size();
    if (++allocated_ > mask_) grow();
    std::vector<Object>& block = blocks_.front();
    Object& object = block[block.size() - unused_in_block_--];
    if (is_container(kind)) object.container = std::make_unique<Container>();
    return object;
}

Object& NameTable::create(Kind kind, Word name) {
    if (Object* former = find(name)) {
        free_name(*former);
        unlink(*former);
    }
    Object& object = allocate(kind);
    object.kind = kind;
    object.name = name;
    object.details.reset();
    object.live_name = name;
    link(object);
    ++live_;
    return object;
}

void NameTable::free_name(Object& object) {
    if (!object.live_name) return;
    object.live_name = 0;
    --live_;
    deleted_.push_back(&object);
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
