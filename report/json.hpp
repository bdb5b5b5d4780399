// Reports as JSON, in the form that docs/report.schema.json describes.
#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>

#include "report/content.hpp"
#include "report/report.hpp"

namespace sharecheck {

// The fields that hold, in hex, the bytes of a frame's text that is not UTF-8.
inline constexpr std::array<std::pair<const char*, std::string Frame::*>, 4> frame_bytes{
    {{"function_bytes", &Frame::function},
     {"file_bytes", &Frame::file},
     {"module_bytes", &Frame::module},
     {"module_path_bytes", &Frame::module_path}}};

// Bytes that are not UTF-8 become U+FFFD, but a frame also keeps the bytes of its names and paths.
// The report must outlive the result.
Content json_content(const Report& report);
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
