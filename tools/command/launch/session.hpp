// The command's side of its session; session/control.hpp describes the file. One thread.
#pragma once

#include <bitset>
#include <filesystem>
#include <map>
#include <vector>

#include "session/file.hpp"

namespace sharecheck {

// Empty when it is not set.
std::string environment_variable(const char* name);

// A private folder that is removed with all that it holds.
class TemporaryFolder {
public:
    // Throws UsageError.
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::filesystem::path path;
};

class Session {
public:
    // Throws UsageError.
    Session(const std::bitset<rule_count>& rules, session::Stop stop, std::uint32_t stack_depth,
            const session::Provocations& provocations);
    // Processes that outlive the run are not to wait for it.
    ~Session() { control_->jammed = 1; }

    const std::filesystem::path& folder() const { return folder_.path; }
    // The value of session::variable for the program: this session, and those of the runs around this one.
    std::string variable_value() const;
    const session::Control& control() const { return *control_; }
    // To be filled in before the program starts.
    session::LayerPaths& layers() const { return control_->layers; }

    // In the order in which they were posted. One that is being posted right now comes with a later call.
    std::vector<session::Notice> take_notices();
    // Null when the file has no such segment.
    char* segment(std::uint64_t number);
    bool is_held(std::uint32_t segment) const { return file_.is_held(segment); }
    // For a segment that no process has mapped any more.
    void reuse(std::uint32_t segment);

private:
    using Mapping = std::unique_ptr<void, decltype(&session::File::unmap)>;

    TemporaryFolder folder_;
    std::string path_;
    session::File file_;
    Mapping first_segment_;
    session::Control* control_;
    std::map<std::uint64_t, Mapping> segments_;
    std::vector<std::uint32_t> spare_;
};

}  // namespace sharecheck
