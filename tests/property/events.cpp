#include "tests/property/events.hpp"

#include <map>

namespace property {

Events::Events(const Program& program) : program_(program), earlier_(2 * program.size() + 2) {
    std::map<int, std::size_t> latest_of_context;
    for (std::size_t index = 0; index < program.size(); ++index) {
        const Step& step = program[index];
        std::vector<std::size_t>& before_execution = earlier_[executed(index)];
        std::vector<std::size_t>& before_return = earlier_[called(index + 1)];
        before_execution.push_back(called(index));
        before_return.push_back(called(index));
        if (latest_of_context.contains(step.context))
            before_execution.push_back(executed(latest_of_context[step.context]));
        latest_of_context[step.context] = index;

        if (step.action == Action::finish) before_return.push_back(executed(index));
        if (step.action == Action::server_wait) before_execution.push_back(executed(fence_of(index)));
        if (step.action == Action::client_wait || step.action == Action::poll)
            before_return.push_back(executed(fence_of(index)));
    }
}

bool Events::flushed_between(std::size_t command, std::size_t end) const {
    const Step& issuer = program_[command];
    for (std::size_t index = command + 1; index < end; ++index) {
        const Step& step = program_[index];
        if (step.action == Action::make_current && step.thread == issuer.thread) return true;
        const bool flushes =
            step.action == Action::flush || step.action == Action::finish || step.action == Action::read_back;
        if (flushes && step.context == issuer.context) return true;
    }
    return false;
}

std::size_t Events::fence_of(std::size_t wait) const {
    std::size_t index = wait;
    while (program_.at(index).action != Action::fence || program_[index].fence != program_[wait].fence) --index;
    return index;
}

std::vector<bool> Events::executed_before(std::size_t last_event) const {
    std::vector<char> seen(earlier_.size());
    std::vector<bool> steps(program_.size());
    for (std::vector<std::size_t> open{last_event}; !open.empty();) {
        const std::size_t event = open.back();
        open.pop_back();
        if (seen[event]) continue;
        seen[event] = true;
        if (event == executed(event / 2)) steps[event / 2] = true;
        for (const std::size_t each : earlier_[event]) open.push_back(each);
    }
    return steps;
}

}  // namespace property
