// Finds the processes that ran without the layer: those that a parent started, or that were seen running, and that
// never said themselves that they had it. Notices may come in any order. One thread.
#pragma once

#include <map>
#include <set>

#include "report/report.hpp"
#include "session/control.hpp"

namespace sharecheck {

// Completes "the program ...".
std::string cause_of(session::Obstacle obstacle);

class RollCall {
public:
    void hear(const session::Notice& notice);
    // For a process that no hook of ours has announced.
    void expect(std::uint32_t pid, const std::string& program, session::Obstacle obstacle);
    bool awaits(std::uint32_t pid) const { return expected_.contains(pid); }
    void excuse(std::uint32_t pid) { expected_.erase(pid); }

    // Adds an entry for each program and cause.
    void list_absent(Report& report) const;

private:
    struct Start {
        std::string program;  // Empty until the parent's notice has come.
        std::uint32_t pid = 0;
        session::Obstacle obstacle = session::Obstacle::unknown;
        std::string shut_out;
        bool announced = false, withdrawn = false;
        // A static program hands its ticket on to its children, so not every answer is its own.
        std::set<std::uint32_t> answers;

        bool is_settled() const;
    };

    std::map<session::Ticket, Start> starts_;
    std::multiset<std::uint32_t> started_ids_;  // Of the announced ones among them.
    std::map<std::uint32_t, Start> expected_;
};

}  // namespace sharecheck
