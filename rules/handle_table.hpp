// Finds the newest context, surface, sync or image that has had a handle value. Guarded by the process's lock.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <tuple>

#include "rules/handles.hpp"

namespace sharecheck {

struct HandleKey {
    Api api = Api::wgl;
    Word handle = 0;
    Word scope = 0;  // The EGLDisplay or X server in which the value is unique.
    bool operator<(const HandleKey& other) const {
        return std::tie(api, handle, scope) < std::tie(other.api, other.handle, other.scope);
    }
};

// T has `key` and `destroyed`.
template <class T>
class HandleTable {
public:
    using Pointer = std::shared_ptr<T>;

    // A live EGL handle of another display is found too, since using it there is a mistake with its own rule.
    Pointer find(const HandleKey& key) const {
        const auto exact = entries_.find(key);
        Pointer found = exact == entries_.end() ? nullptr : exact->second;
        if (key.api != Api::egl || (found && !found->destroyed)) return found;
        for (auto each = entries_.lower_bound({key.api, key.handle, 0});
             each != entries_.end() && each->first.api == key.api && each->first.handle == key.handle; ++each)
            if (!each->second->destroyed) return each->second;
        return found;
    }

    std::size_t size() const { return entries_.size(); }

    // Starts a new generation of the handle value.
    void insert(const Pointer& entry) { entries_[entry->key] = entry; }

    void erase(const T& entry) {
        if (const auto found = entries_.find(entry.key); found != entries_.end() && found->second.get() == &entry)
            entries_.erase(found);
    }

    // The latest dead entries stay, so that a finding can say where a handle was destroyed.
    void retire(const Pointer& entry) {
        retired_.push_back(entry);
        if (retired_.size() <= remembered) return;
        erase(*retired_.front());
        retired_.pop_front();
    }

    // A copy, so that the caller may change the table.
    template <class Predicate>
    std::vector<Pointer> select(Predicate wanted) const {
        std::vector<Pointer> selected;
        for (const auto& [key, entry] : entries_)
            if (wanted(*entry)) selected.push_back(entry);
        return selected;
    }

private:
    static constexpr std::size_t remembered = 1024;

    std::map<HandleKey, Pointer> entries_;
    std::deque<Pointer> retired_;
};

}  // namespace sharecheck
