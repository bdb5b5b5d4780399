// Checks the property that the argument names, and prints how often each case arose. RC_PARAMS gives the seed.
#include <rapidcheck.h>

#include <algorithm>
#include <iostream>
#include <map>
#include <set>

#include "tests/property/program.hpp"

namespace property {
namespace {

std::map<std::string, int> tally;

const char* name_of(Action action) {
    constexpr const char* names[] = {"make-current", "attach", "rebind",      "write",       "draw", "flush",
                                     "finish",       "fence",  "server-wait", "client-wait", "poll"};
    return names[static_cast<int>(action)];
}

Program generated(Program (*generator)(Cast, const std::vector<Choice>&)) {
    const auto below = [](int end) { return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); };
    const int contexts = 2 + *below(3), threads = std::min(contexts, 1 + *below(6));
    const auto choice = rc::gen::map(below(60 * 12 * 12 * 960), [](int drawn) {
        return Choice{drawn % 60, drawn / 60 % 12, drawn / 720 % 12, drawn / 8640};
    });
    ++tally[std::to_string(contexts) + " contexts"];
    return generator({contexts, threads}, *rc::gen::container<std::vector<Choice>>(choice));
}

[[noreturn]] void fail(const Program& program, const std::string& problem, const Verdict& verdict) {
    std::string text = problem + " " + verdict.severity + " " + verdict.rule + " at " + std::to_string(verdict.step);
    for (std::size_t index = 0; index < program.size(); ++index) {
        const Step& step = program[index];
        text += "\n" + std::to_string(index) + ": context " + std::to_string(step.context) + " on thread " +
                std::to_string(step.thread) + ": " + name_of(step.action) + " " + std::to_string(step.subject);
    }
    throw std::runtime_error(text);
}

// The product may report nothing that the oracle does not. It may leave out only a draw whose context has been told
// about that object before, since one mistake gets one finding. Returns what it reports.
std::vector<Verdict> compare(const Program& program) {
    const std::vector<Verdict> expected = ask_oracle(program);
    std::vector<Verdict> found = ask_product(program);
    for (const Verdict& verdict : found)
        if (std::ranges::count(expected, verdict) != std::ranges::count(found, verdict))
            fail(program, "false", verdict);
    std::set<std::pair<int, int>> told;
    for (const Verdict& verdict : expected) {
        const Step& step = program[verdict.step];
        const bool required = step.action != Action::draw || told.insert({step.context, step.subject}).second;
        if (required && std::ranges::count(found, verdict) == 0) fail(program, "missed", verdict);
    }
    return found;
}

void synchronised_programs_are_silent() {
    const Program program = generated(synchronised_program);
    for (const Verdict& verdict : compare(program)) fail(program, "the generator wrote a program with", verdict);
}

void each_necessary_step_is_missed() {
    const Program whole = generated(synchronised_program);
    for (std::size_t index = 0; index < whole.size(); ++index) {
        const Action action = whole[index].action;
        if (action != Action::rebind && (action < Action::flush || action == Action::fence)) continue;
        Program program = whole;
        program.erase(program.begin() + static_cast<std::ptrdiff_t>(index));
        const std::vector<Verdict> found = compare(program);
        ++tally[std::string("no ") + name_of(action) + ": " + (found.empty() ? "not needed" : found[0].rule)];
    }
}

void arbitrary_programs_agree() {
    for (const Verdict& verdict : compare(generated(arbitrary_program))) ++tally[verdict.severity + ":" + verdict.rule];
}

}  // namespace
}  // namespace property

int main(int count, char** arguments) {
    using namespace property;
    const std::map<std::string, void (*)()> properties{{"synchronised", synchronised_programs_are_silent},
                                                       {"one-step-removed", each_necessary_step_is_missed},
                                                       {"arbitrary", arbitrary_programs_agree}};
    const auto chosen = properties.find(count == 2 ? arguments[1] : "");
    if (chosen == properties.end()) {
        std::cerr << "usage: ordering-properties synchronised|one-step-removed|arbitrary\n";
        return 2;
    }
    const bool holds = rc::check(chosen->first, [&] { chosen->second(); });
    for (const auto& [what, times] : tally) std::cout << what << '\t' << times << '\n';
    return holds ? 0 : 1;
}
