// What one context has worked out about shared objects, so that using one again takes no lock.
// For the thread that has the context current.
#pragma once

#include <unordered_map>

#include "rules/objects/names/object.hpp"

namespace sharecheck {

template <class Value>
class ObjectCache {
public:
    // Null unless it was stored for this revision of the object.
    Value* find(const Object& object, std::uint32_t revision) {
        if (!latest_ || latest_->first != &object) {
            const auto found = entries_.find(&object);
            if (found == entries_.end()) return nullptr;
            latest_ = &*found;
        }
        Entry& entry = latest_->second;
        return entry.serial == object.serial && entry.revision == revision ? &entry.value : nullptr;
    }

    Value& store(const Object& object, std::uint32_t revision, Value value) {
        constexpr std::size_t most = 1 << 16;
        if (entries_.size() > most) entries_.clear();
        latest_ = &*entries_.insert_or_assign(&object, Entry{object.serial, revision, std::move(value)}).first;
        return latest_->second.value;
    }

private:
    struct Entry {
        std::uint32_t serial = 0, revision = 0;
        Value value;
    };

    std::unordered_map<const Object*, Entry> entries_;
    std::pair<const Object* const, Entry>* latest_ = nullptr;
};

}  // namespace sharecheck
