#include "tools/command/input_files.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "tools/command/config/input_text.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

fs::path identity_of(const std::string& file) {
    std::error_code error;
    const fs::path real = fs::canonical(to_path(file), error);
    return error ? to_path(file) : real;
}

// A test suite may leave more files than fit on a command line.
InputFiles list_folder(const std::string& folder, const InputKind& kind, const ReviewOptions& options) {
    const std::set<fs::path> not_inputs{identity_of(options.report), identity_of(options.sarif),
                                        identity_of(options.junit), identity_of(options.html),
                                        identity_of(options.baseline)};
    InputFiles found;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(to_path(folder))) {
        std::string file = from_path(entry.path());
        if ((entry.is_directory() && !entry.is_symlink()) || not_inputs.contains(identity_of(file))) continue;
        const bool wanted = !entry.is_directory() && kind.matches(from_path(entry.path().filename()));
        (wanted ? found.files : found.passed_over).push_back(std::move(file));
    }
    if (found.files.empty()) throw UsageError(folder + " holds no " + std::string(kind.name));
    std::ranges::sort(found.files);
    std::ranges::sort(found.passed_over);
    return found;
}

}  // namespace

InputFiles list_inputs(const std::vector<std::string>& operands, const InputKind& kind, const ReviewOptions& options) {
    InputFiles all;
    std::set<fs::path> seen;
    const auto is_listed = [&](const std::string& file) { return !seen.insert(identity_of(file)).second; };
    for (const std::string& operand : operands) {
        std::error_code error;
        const bool folder = operand != "-" && fs::is_directory(to_path(operand), error);
        const InputFiles part = folder ? list_folder(operand, kind, options) : InputFiles{.files = {operand}};
        for (const std::string& file : part.files)
            if (!is_listed(file)) all.files.push_back(file);
        all.passed_over.insert(all.passed_over.end(), part.passed_over.begin(), part.passed_over.end());
    }
    std::erase_if(all.passed_over, is_listed);
    return all;
}

}  // namespace sharecheck
