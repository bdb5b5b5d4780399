#include "tools/command/launch/session.hpp"

#include <fmt/format.h>

#include <cstring>
#include <random>

#include "report/files.hpp"
#include "session/variables.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/review.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

fs::path make_private_folder() {
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    std::random_device random;
    while (!error) {
        fs::path folder = fs::absolute(parent) / ("sharecheck-" + std::to_string(random()));
        if (!fs::create_directory(folder, error)) continue;
        fs::permissions(folder, fs::perms::owner_all, error);
        return folder;
    }
    throw UsageError("cannot make a temporary folder: " + error.message());
}

}  // namespace

std::string environment_variable(const char* name) {
#ifdef _WIN32
    const wchar_t* value = _wgetenv(to_wide(name).c_str());
    return value ? to_utf8(value) : "";
#else
    const char* value = std::getenv(name);
    return value ? value : "";
#endif
}

TemporaryFolder::TemporaryFolder() : path(make_private_folder()) {}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
}

Session::Session(const std::bitset<rule_count>& rules, session::Stop stop, std::uint32_t stack_depth,
                 const session::Provocations& provocations)
    : path_(from_path(folder() / "session")),
      file_(session::File::create(path_.c_str())),
      first_segment_(file_ ? file_.map(0, true) : nullptr, session::File::unmap),
      control_(static_cast<session::Control*>(first_segment_.get())) {
    if (!control_) {
        const std::string cause = session::File::last_error().message();
        throw UsageError("cannot write to the temporary folder " + from_path(folder().parent_path()) + ": " + cause);
    }
    std::random_device random;
    control_->layout = session::layout;
    control_->id = std::uint64_t{random()} << 32 | random() | 1;
    control_->stop = stop;
    control_->stack_depth = stack_depth;
    control_->provocations = provocations;
    for (std::size_t rule = 0; rule < rule_count; ++rule) control_->enabled[rule] = rules[rule];
}

std::string Session::variable_value() const {
    const std::string outer = environment_variable(session::variable);
    return fmt::format("{:x}={}", control_->id, path_) + (outer.empty() ? "" : session::separator + outer);
}

std::vector<session::Notice> Session::take_notices() {
    using session::Pigeonhole;
    std::vector<session::Notice> notices;
    for (Pigeonhole& hole : control_->pigeonholes) {
        if (hole.state != Pigeonhole::full) continue;
        notices.push_back(hole.notice);
        notices.back().text[sizeof hole.notice.text - 1] = '\0';
        hole.state = Pigeonhole::empty;
    }
    if (control_->jammed) control_->jammed = 0;
    std::ranges::sort(notices, {}, &session::Notice::order);
    for (std::atomic<std::uint32_t>& place : control_->spare_segments) {
        if (spare_.empty() || place != 0) continue;
        place = spare_.back();
        spare_.pop_back();
    }
    return notices;
}

char* Session::segment(std::uint64_t number) {
    if (number == 0 || number > control_->segments) return nullptr;
    Mapping& mapping = segments_.try_emplace(number, nullptr, session::File::unmap).first->second;
    if (!mapping) mapping.reset(file_.map(static_cast<std::uint32_t>(number), false));
    return static_cast<char*>(mapping.get());
}

void Session::reuse(std::uint32_t number) {
    std::memset(segment(number), 0, session::segment_size);
    segments_.erase(number);
    spare_.push_back(number);
}

}  // namespace sharecheck
