#include "tools/command/doctor/probe_output.hpp"

#include <charconv>

#include "report/site.hpp"
#include "session/variables.hpp"

namespace sharecheck::doctor {
namespace {

template <class Number>
Number take_number(std::string_view& line) {
    const std::string_view digits = session::take_item(line, " ");
    Number number = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return number;
}

KnownFrame read_frame(std::string_view line) {
    return {.return_offset = take_number<std::uint64_t>(line),
            .line = take_number<std::uint32_t>(line),
            .function = std::string(session::take_item(line, " ")),
            .file = std::string(file_name_of(line))};
}

}  // namespace

ProbeOutput read_probe_output(std::string_view text) {
    ProbeOutput output;
    KnownCall* site = nullptr;
    while (!text.empty()) {
        std::string_view line = session::take_item(text, "\r\n");
        if (session::take_item(line, " ") != "probe") continue;
        const std::string_view word = session::take_item(line, " ");
        if (word == "started") output.started = true;
        if (word == "finished") output.finished = true;
        if (word == "gave-up") output.gave_up = true;
        if (word == "lack") output.lacks.emplace_back(line);
        if (word == "way") output.way = line;
        if (word == "vendor") output.vendor = line;
        if (word == "renderer") output.renderer = line;
        if (word == "version") output.version = line;
        if (word == "frame" && site) site->frames.push_back(read_frame(line));
        if (word != "site") continue;
        site = &output.sites[std::string(session::take_item(line, " "))];
        *site = {.call = std::string(line)};
    }
    return output;
}

}  // namespace sharecheck::doctor
