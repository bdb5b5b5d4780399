// Reports as JSON, in the form that docs/report.schema.json describes.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "report/report.hpp"

namespace sharecheck {

// Bytes that are not UTF-8 become U+FFFD.
std::string to_json(const Report& report);
// One line, for a journal. Only violation_from_json gets its text back, and it does so byte for byte.
std::string to_json(const Violation& violation);

// The message is one line: "FILE:LINE: cause".
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Both take UTF-8 and throw InputError.
Report report_from_json(std::string_view text, const std::string& file_name);
Violation violation_from_json(std::string_view text);

}  // namespace sharecheck
