#include "report/stack_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "report/escape.hpp"
#include "report/site.hpp"

namespace sharecheck {
namespace {

StackRow folded_row(std::span<const Frame> frames) {
    constexpr std::size_t most_names = 3;
    std::vector<std::string_view> names;
    for (const Frame& frame : frames) {
        const bool is_named_by_file = !frame.file.empty() && (!frame.language.empty() || frame.module.empty());
        const std::string_view name = is_named_by_file
                                          ? file_name_of(frame.file)
                                          : std::string_view(frame.module).substr(0, frame.module.find('.'));
        if (!name.empty() && std::ranges::count(names, name) == 0) names.push_back(name);
    }
    if (names.size() > most_names) {
        names.resize(most_names);
        names.emplace_back("...");
    }
    return {.folded = printable(
                fmt::format("{} frames{}{}", frames.size(), names.empty() ? "" : " in ", fmt::join(names, ", ")))};
}

}  // namespace

StackRow row_of(const Frame& frame) {
    StackRow row{frame.function.empty() ? "??" : printable(frame.function), printable(frame.module)};
    if (!frame.file.empty())
        row.location = printable(file_name_of(frame.file)) + (frame.line ? fmt::format(":{}", frame.line) : "");
    else if (frame.offset)
        row.location += fmt::format("+{:#x}", *frame.offset);
    return row;
}

std::vector<StackRow> rows_of(const Stack& stack, std::size_t least) {
    const Frame* blamed = blamed_frame(stack);
    if (!blamed) return {};
    const Frame* last_needed = std::max(blamed, &stack[std::min(least, stack.size()) - 1]);
    for (const Frame* frame : site_frames(stack)) last_needed = std::max(last_needed, frame);
    // Where the program has no frame of its own, the others are all that there is to go by.
    const bool folds = !is_glue(*blamed);

    std::vector<StackRow> rows;
    std::size_t shown = 0;
    for (auto frame = stack.begin(); frame != stack.end() && (shown < least || &*frame <= last_needed);) {
        const auto run_end = folds ? std::find_if_not(frame, stack.end(), is_glue) : frame;
        if (run_end == stack.end() && &*frame > last_needed) break;
        if (run_end - frame > 1) {
            rows.push_back(folded_row({frame, run_end}));
            frame = run_end;
            continue;
        }
        rows.push_back(row_of(*frame));
        if (&*frame == blamed && !frame->source_line.empty())
            rows.back().source = fmt::format("{} | {}", frame->line, printable(frame->source_line));
        ++shown;
        ++frame;
    }
    return rows;
}

}  // namespace sharecheck
