// Checks the property that the argument names, and prints how often each case arose. RC_PARAMS gives the seed.
#include <rapidcheck.h>

#include <algorithm>
#include <iostream>
#include <map>

#include "tests/property/comparison.hpp"
#include "tests/property/generators.hpp"

namespace property {
namespace {

std::map<std::string, int> tally;

rc::Gen<int> number_below(int end) { return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); }

rc::Gen<Choice> any_choice() {
    return rc::gen::map(number_below(60 * 12 * 12 * 96000), [](int drawn) {
        return Choice{drawn % 60, drawn / 60 % 12, drawn / 720 % 12, drawn / 8640};
    });
}

Cast any_cast() {
    const int contexts = 2 + *number_below(3);
    ++tally[std::to_string(contexts) + " contexts"];
    return {contexts, std::min(contexts, 1 + *number_below(6))};
}

Program generated(Generator generator) {
    const Cast cast = any_cast();
    return generator(cast, *rc::gen::container<std::vector<Choice>>(any_choice()));
}

void expect_silence(const Program& program) {
    for (const Hazard& hazard : compare(program).hazards) fail(program, "the generator wrote", hazard.verdict);
    for (const Step& step : program) ++tally[name_of(step.action)];
}

void synchronised_programs_are_silent() { expect_silence(generated(synchronised_program)); }
void disjoint_programs_are_silent() { expect_silence(generated(disjoint_program)); }

void each_necessary_step_is_missed() {
    const Program complete = generated(synchronised_program);
    for (std::size_t index = 0; index < complete.size(); ++index) {
        const Action action = complete[index].action;
        if (action != Action::rebind && (action < Action::flush || action == Action::fence)) continue;
        Program program = complete;
        program.erase(program.begin() + static_cast<std::ptrdiff_t>(index));
        const std::vector<Reported> found = compare(program).findings;
        ++tally[std::string("no ") + name_of(action) + ": " + (found.empty() ? "not needed" : found[0].verdict.rule)];
    }
}

void arbitrary_programs_agree() {
    const Program program = generated(arbitrary_program);
    for (const Reported& finding : compare(program).findings) {
        ++tally[finding.verdict.label()];
        ++tally[std::string(name_of(program[finding.verdict.step].action)) + " gets " + finding.verdict.severity];
    }
}

// Each probe follows the scattered accesses by itself, so that no earlier finding can excuse a miss.
void merging_hides_nothing_and_proves_nothing() {
    const Cast cast = any_cast();
    const int object = *number_below(object_count);
    // Shrinking so many choices would take minutes.
    const auto choices = rc::gen::noShrink(rc::gen::container<std::vector<Choice>>(160, any_choice()));
    const Program scattered = scattered_program(cast, *choices, object);
    for (const Choice& choice : *rc::gen::container<std::vector<Choice>>(12, any_choice())) {
        const Step probe = random_access(1, object, choice.way, choice.what % 4 ? Extent::small : Extent::any);
        const Answers answers = compare_after_merging(followed_by(scattered, cast, probe));
        std::string worst_hazard = "nothing", worst_finding = "nothing";
        for (const Hazard& each : answers.hazards)
            if (worst_hazard != "error") worst_hazard = each.verdict.severity == "error" ? "error" : "less";
        for (const Reported& each : answers.findings)
            if (worst_finding != "error") worst_finding = each.verdict.severity == "error" ? "error" : "less";
        ++tally[worst_hazard.append(" reported as ").append(worst_finding)];
    }
}

}  // namespace
}  // namespace property

int main(int count, char** arguments) {
    using namespace property;
    const std::map<std::string, void (*)()> properties{{"synchronised", synchronised_programs_are_silent},
                                                       {"disjoint", disjoint_programs_are_silent},
                                                       {"one-step-removed", each_necessary_step_is_missed},
                                                       {"arbitrary", arbitrary_programs_agree},
                                                       {"overflow", merging_hides_nothing_and_proves_nothing}};
    const auto chosen = properties.find(count == 2 ? arguments[1] : "");
    if (chosen == properties.end()) {
        std::cerr << "usage: ordering-properties synchronised|disjoint|one-step-removed|arbitrary|overflow\n";
        return 2;
    }
    const bool holds = rc::check(chosen->first, [&] { chosen->second(); });
    if (!holds) return 1;
    for (const auto& [what, times] : tally) std::cout << what << '\t' << times << '\n';
    return 0;
}
