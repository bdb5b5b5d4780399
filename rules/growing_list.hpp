// A list that only grows, so that any thread may walk it or add to it with no lock.
#pragma once

#include <atomic>
#include <utility>

#include "rules/prefetch.hpp"

namespace sharecheck {

template <class T>
class GrowingList {
    struct Node {
        template <class... Arguments>
        explicit Node(Arguments&&... arguments) : value(std::forward<Arguments>(arguments)...) {}

        Node* next = nullptr;
        T value;
    };

public:
    struct Iterator {
        Node* node = nullptr;

        T& operator*() const { return node->value; }
        void operator++() { node = node->next; }
        bool operator==(const Iterator&) const = default;
    };

    GrowingList() = default;
    GrowingList(const GrowingList&) = delete;
    GrowingList& operator=(const GrowingList&) = delete;
    ~GrowingList() {
        for (Node* node = head_; node;) delete std::exchange(node, node->next);
    }

    // The newest comes first.
    Iterator begin() const { return {head_.load(std::memory_order_acquire)}; }
    Iterator end() const { return {}; }
    void prefetch_newest() const { prefetch_bytes(begin().node, sizeof(Node)); }
    std::size_t size() const {
        std::size_t count = 0;
        for (Iterator each = begin(); each != end(); ++each) ++count;
        return count;
    }

    template <class... Arguments>
    T& add(Arguments&&... arguments) {
        Node* node = new Node(std::forward<Arguments>(arguments)...);
        node->next = head_;
        while (!head_.compare_exchange_weak(node->next, node)) continue;
        return node->value;
    }

private:
    std::atomic<Node*> head_ = nullptr;
};

}  // namespace sharecheck
