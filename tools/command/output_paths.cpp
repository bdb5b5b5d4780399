#include "tools/command/output_paths.hpp"

#include <algorithm>
#include <fstream>
#include <optional>
#include <system_error>

#include "report/files.hpp"
#include "tools/command/config/input_text.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

bool is_same_file(const std::string& one, const std::string& other) {
    std::error_code error;
    return !other.empty() && (fs::equivalent(to_path(one), to_path(other), error) ||
                              to_path(one).lexically_normal() == to_path(other).lexically_normal());
}

std::string start_of(const std::string& path) {
    std::error_code error;
    std::string start(8, '\0');
    if (!fs::is_regular_file(to_path(path), error)) return {};
    std::ifstream file(to_path(path), std::ios::binary);
    start.resize(static_cast<std::size_t>(file.read(start.data(), std::ssize(start)).gcount()));
    return start;
}

// The first operand of `--report *.trace`, or of an option whose value was forgotten, must survive.
void check_replaceable(const std::string& path, bool with_capture) {
    const std::string start = start_of(path);
    if (start.starts_with("\177ELF") || start.starts_with("MZ") || start.starts_with("#!"))
        throw UsageError(path + " is a program, and would be overwritten");
    const bool is_snappy = start.starts_with("at") && start.find('\0') != std::string::npos;
    if (!with_capture && (is_snappy || start.starts_with("\x1F\x8B") || start.starts_with("\x28\xB5\x2F\xFD")))
        throw UsageError(path + " is a capture or an archive, and would be overwritten");
}

// The output's own folder, if that alone is missing. Where more is, the path or the working folder is likely wrong.
std::optional<fs::path> folder_to_create(const std::string& output) {
    const fs::path path = to_path(output), folder = path.parent_path();
    std::error_code error;
    if (is_stream(output) || !path.has_filename() || folder.empty()) return std::nullopt;
    if (fs::symlink_status(folder, error).type() != fs::file_type::not_found) return std::nullopt;
    if (folder.has_parent_path() && !fs::is_directory(folder.parent_path(), error)) return std::nullopt;
    return folder;
}

void create_folder_of(const std::string& output) {
    const auto folder = folder_to_create(output);
    if (!folder) return;
    // It is no error if another shard has just made it.
    std::error_code error;
    fs::create_directory(*folder, error);
    if (error) throw std::system_error(error, "cannot create the folder of " + output);
}

}  // namespace

bool report_is_input(const CommandLine& line) {
    const auto is_it = [&](const std::string& other) { return is_same_file(line.review.report, other); };
    return is_it(line.review.baseline) || std::ranges::any_of(line.reports, is_it);
}

void check_output_paths(const CommandLine& line) {
    const ReviewOptions& review = line.review;
    std::vector<std::string> inputs = line.replay.captures, reports = line.reports, outputs;
    inputs.push_back(review.config.empty() ? "sharecheck.toml" : review.config);
    reports.push_back(review.baseline);
    for (const std::string* path : {&review.report, &review.sarif, &review.junit, &review.html, &line.run.capture}) {
        if (path->empty()) continue;
        if (*path == "-") throw UsageError("an output cannot be '-'; use /dev/stdout");
        if (!folder_to_create(*path)) check_writable(*path);
        if (names_stream(*path)) continue;
        const auto is_it = [&](const std::string& other) { return is_same_file(*path, other); };
        if (std::ranges::any_of(outputs, is_it)) throw UsageError("two reports would be written to " + *path);
        // A JSON report may take the place of one that it was made from.
        if (std::ranges::any_of(inputs, is_it) || (path != &review.report && std::ranges::any_of(reports, is_it)))
            throw UsageError(*path + " is an input, and would be overwritten");
        check_replaceable(*path, path == &line.run.capture);
        // The first word is looked up on the PATH, and check_replaceable has protected it.
        if (std::any_of(line.run.command.begin() + !line.run.command.empty(), line.run.command.end(), is_it))
            throw UsageError(*path + " is given to the program, and would be overwritten");
        outputs.push_back(*path);
    }
    // Only now, so that a command that is refused above leaves nothing behind.
    for (const std::string& output : outputs) create_folder_of(output);
    for (const std::string& output : outputs) check_writable(output);
}

}  // namespace sharecheck
