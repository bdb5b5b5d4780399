#include "tests/property/comparison.hpp"

#include <algorithm>
#include <stdexcept>

#include "tests/property/accesses.hpp"
#include "tests/property/events.hpp"

namespace property {
namespace {

// It has the hazard's rule and severity, and points to its earlier step.
bool is_hazard(const Answers& answers, const Reported& finding) {
    return std::ranges::any_of(answers.hazards, [&](const Hazard& hazard) {
        return hazard.verdict == finding.verdict && std::ranges::count(finding.cited, hazard.earlier) > 0;
    });
}

// A call takes the worst hazard for each object, and of those reports the worst under each rule.
bool is_covered_by_its_call(const Answers& answers, const Hazard& hazard) {
    const auto is_reported = [&](const Verdict& verdict) {
        return std::ranges::any_of(answers.findings, [&](const Reported& each) {
            return each.verdict.step == verdict.step && each.verdict.rule == verdict.rule &&
                   each.verdict.weight() >= verdict.weight();
        });
    };
    return std::ranges::any_of(answers.hazards, [&](const Hazard& other) {
        return other.verdict.step == hazard.verdict.step && other.verdict.object == hazard.verdict.object &&
               other.verdict.weight() >= hazard.verdict.weight() && is_reported(other.verdict);
    });
}

// A write that its own context has since covered, with no less certainty, leaves only the hazard of the newer one.
bool is_overwritten(const Program& program, const Answers& answers, const Hazard& hazard) {
    if (hazard.verdict.rule == "write-after-read" || hazard.verdict.rule == "fence-not-flushed") return false;
    const Access older = accesses_of(program[hazard.earlier]).back();
    return std::ranges::any_of(answers.hazards, [&](const Hazard& other) {
        if (other.verdict.step != hazard.verdict.step || other.earlier <= hazard.earlier) return false;
        const Access newer = accesses_of(program[other.earlier]).back();
        return program[other.earlier].context == program[hazard.earlier].context && newer.writes &&
               newer.object == older.object && (older.cells & ~newer.cells).none() &&
               (newer.covers == Covers::all || older.covers == Covers::possible);
    });
}

// Steps of one context with no flush or fence between them. Whatever hands one of them over hands over both.
bool are_in_one_batch(const Program& program, std::size_t one, std::size_t other) {
    const Step& issuer = program[one];
    const auto [first, last] = std::minmax(one, other);
    for (std::size_t index = first; index < last; ++index)
        if (program[index].action == Action::fence && program[index].context == issuer.context) return false;
    return program[other].context == issuer.context && !Events(program).flushed_between(first, last);
}

// "A context that has been told about an earlier access is not told again as that access goes on to be flushed and
// completed. Nor is it told under a second rule, unless that one is more severe." A finding tells of all the
// hazards that it covers.
bool was_told_before(const Program& program, const Answers& answers, const Hazard& now) {
    return std::ranges::any_of(answers.hazards, [&](const Hazard& then) {
        return then.verdict.step < now.verdict.step && then.verdict.object == now.verdict.object &&
               program[then.verdict.step].context == program[now.verdict.step].context &&
               (then.stage < now.stage || then.verdict.weight() >= now.verdict.weight()) &&
               is_covered_by_its_call(answers, then) && are_in_one_batch(program, then.earlier, now.earlier);
    });
}

}  // namespace

void fail(const Program& program, const std::string& problem, const Verdict& verdict) {
    throw std::runtime_error(problem + " " + verdict.label() + " at step " + std::to_string(verdict.step) + "\n" +
                             listing(program));
}

Answers compare(const Program& program) {
    Answers answers{ask_oracle(program), ask_product(program)};
    for (const Reported& finding : answers.findings)
        if (!is_hazard(answers, finding)) fail(program, "false", finding.verdict);
    for (const Hazard& hazard : answers.hazards)
        if (!is_covered_by_its_call(answers, hazard) && !was_told_before(program, answers, hazard) &&
            !is_overwritten(program, answers, hazard))
            fail(program, "against step " + std::to_string(hazard.earlier) + ", missed", hazard.verdict);
    return answers;
}

Answers compare_after_merging(const Program& program) {
    Answers answers{ask_oracle(program), ask_product(program)};
    // A merged range points to only one of its steps, which need not be the one that overlaps.
    for (const Reported& finding : answers.findings)
        if (finding.verdict.severity == "error" &&
            std::ranges::count(answers.hazards, finding.verdict, &Hazard::verdict) == 0)
            fail(program, "false", finding.verdict);
    for (const Hazard& hazard : answers.hazards) {
        const auto at_step = [&](const Reported& finding) { return finding.verdict.step == hazard.verdict.step; };
        if (std::ranges::none_of(answers.findings, at_step))
            fail(program, "against step " + std::to_string(hazard.earlier) + ", missed", hazard.verdict);
    }
    return answers;
}

}  // namespace property
