#include "layer/linux/connections.hpp"

#include <map>

namespace sharecheck {
namespace {

constinit std::mutex lock;

std::map<const void*, std::shared_ptr<Connection>>& connections() {
    static auto& kept = *new std::map<const void*, std::shared_ptr<Connection>>;
    return kept;
}

}  // namespace

void Connection::await(Unanswered call) {
    constexpr std::size_t most = 64;
    const std::lock_guard guard(lock);
    if (unanswered_.size() == most) unanswered_.erase(unanswered_.begin());
    unanswered_.push_back(std::move(call));
}

std::vector<Ticket> Connection::take_unanswered(unsigned long serial) {
    const std::lock_guard guard(lock);
    for (Unanswered& call : unanswered_)
        if (serial >= call.first_serial && serial <= call.last_serial) return std::move(call.tickets);
    return {};
}

std::shared_ptr<Connection> connection_of(const void* display) {
    const std::lock_guard guard(lock);
    std::shared_ptr<Connection>& connection = connections()[display];
    if (!connection) connection = std::make_shared<Connection>();
    return connection;
}

std::shared_ptr<Connection> known_connection(const void* display) {
    const std::lock_guard guard(lock);
    const auto found = connections().find(display);
    return found == connections().end() ? nullptr : found->second;
}

void forget_connection(const void* display) {
    const std::lock_guard guard(lock);
    connections().erase(display);
}

std::mutex& connections_lock() { return lock; }

}  // namespace sharecheck
