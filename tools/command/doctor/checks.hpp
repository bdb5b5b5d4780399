// Judges the runs of the probe, by what it has said of itself. Pure functions.
#pragma once

#include <optional>
#include <string>

#include "report/report.hpp"
#include "tools/command/doctor/probe_output.hpp"

namespace sharecheck::doctor {

// One run, bare or under the layer.
struct Trial {
    std::optional<int> status;  // Empty when its time ran out.
    ProbeOutput probe;
    std::string last_words;  // The end of its standard error.
    std::optional<Report> report;

    bool ran_to_its_end() const { return status == 0 && probe.finished; }
};

struct Check {
    enum class Result : std::uint8_t { not_tried, passed, failed };
    std::string name;
    Result result = Result::not_tried;
    std::string expected, seen, advice;  // Of a failure.
};

// Of a bare run.
Check check_driver(const Trial& bare);
// Of the buggy run under the layer.
Check check_interception(const Trial& buggy);
Check check_stacks(const Trial& buggy);
Check check_symbols(const Trial& buggy);
// Of the fixed one.
Check check_silence(const Trial& fixed);

}  // namespace sharecheck::doctor
