#include "tools/command/replay_progress.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/command/config/input_text.hpp"
#include "tools/command/console.hpp"

namespace sharecheck {

ReplayProgress::Reading::Reading(ReplayProgress& progress, const trace::Source& source)
    : progress_(progress), source_(source) {
    const std::lock_guard guard(progress_.lock_);
    progress_.open_.insert(&source_);
}

ReplayProgress::Reading::~Reading() {
    const std::lock_guard guard(progress_.lock_);
    progress_.open_.erase(&source_);
    progress_.finished_ += source_.size().value_or(source_.consumed());
}

ReplayProgress::ReplayProgress(const std::vector<std::string>& captures) : shown_(is_terminal(Stream::err)) {
    for (const std::string& capture : captures) {
        std::error_code error;
        const std::uintmax_t size = std::filesystem::file_size(to_path(capture), error);
        total_ = total_ && !error && capture != "-" ? std::optional(*total_ + size) : std::nullopt;
    }
}

ReplayProgress::~ReplayProgress() {
    if (width_drawn_ != 0) write_to(Stream::err, '\r' + std::string(width_drawn_, ' ') + '\r');
}

void ReplayProgress::draw() {
    constexpr std::uint64_t cells = 24, megabyte = 1'000'000;
    if (!shown_) return;
    std::unique_lock guard(lock_);
    std::uint64_t done = finished_;
    for (const trace::Source* source : open_) done += source->consumed();
    guard.unlock();

    std::string line = fmt::format("checking: {} MB read", done / megabyte);
    if (const std::uint64_t total = total_.value_or(0); total != 0) {
        done = std::min(done, total);
        line = fmt::format("checking [{:<{}}] {:3}% of {} MB", std::string(done * cells / total, '#'), cells,
                           done * 100 / total, total / megabyte);
    }
    width_drawn_ = line.size();
    write_to(Stream::err, '\r' + line);
}

}  // namespace sharecheck
