// What we keep for each Xlib Display that the program has used with GLX, until it closes it. Any thread.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>

#include "rules/sink.hpp"

namespace sharecheck {

class Connection {
public:
    // Findings of a call whose requests the server has yet to answer.
    struct Unanswered {
        unsigned long first_serial = 0, last_serial = 0;
        std::vector<Ticket> tickets;
    };
    void await(Unanswered call);
    std::vector<Ticket> take_unanswered(unsigned long serial);

    std::atomic<bool> watched;
    std::array<std::atomic<void*>, 256> converters;  // Xlib's, by error code, from before ours.

private:
    std::vector<Unanswered> unanswered_;
};

std::shared_ptr<Connection> connection_of(const void* display);
// Null for a Display that connection_of has not seen.
std::shared_ptr<Connection> known_connection(const void* display);
void forget_connection(const void* display);

// Held across a fork.
std::mutex& connections_lock();

}  // namespace sharecheck
