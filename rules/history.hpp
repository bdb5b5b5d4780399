// The context events that a report's timeline is drawn from. Plain data, so that a journal can hold it as it is.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "rules/catalogue.hpp"

namespace sharecheck {

// Orders the events of one process, from 1. A call has the moment of the last event before it.
using Moment = std::uint64_t;

enum class EventKind : std::uint8_t { create, share, bind, release, destroy, flush, finish, fence, wait, swap };

struct Event {
    Moment moment = 0;
    std::uint32_t thread = 0;
    std::uint32_t context = 0;
    std::uint32_t group = 0;    // The context's share group after the event.
    std::uint32_t surface = 0;  // The draw surface of a bind or swap; 0 for none.
    std::uint32_t fence = 0;    // Pairs a wait with its fence.
    EventKind kind = EventKind::create;
    Api api = Api::wgl;
};

// Keeps the first events of a process, which show how it set up, and the latest ones.
class History {
public:
    static constexpr std::uint64_t first_events = 1024;
    static constexpr std::uint64_t capacity = 4096;

    void add(const Event& event) { events_[place(total_++)] = event; }
    std::uint64_t dropped() const { return total_ > capacity ? total_ - capacity : 0; }

    std::vector<Event> kept() const {
        std::vector<Event> events;
        for (std::uint64_t index = 0; index < total_ - dropped(); ++index)
            events.push_back(events_[place(index < first_events ? index : index + dropped())]);
        return events;
    }

private:
    static std::size_t place(std::uint64_t index) {
        return index < first_events ? index : first_events + (index - first_events) % (capacity - first_events);
    }

    std::uint64_t total_ = 0;
    std::array<Event, capacity> events_{};
};

}  // namespace sharecheck
