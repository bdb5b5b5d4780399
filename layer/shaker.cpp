#include "layer/shaker.hpp"

#include <algorithm>

#include "layer/platform.hpp"

namespace sharecheck {
namespace {

// In milliseconds. The longest is four frames at 60 Hz.
constexpr double shortest_delay = 1, longest_delay = 64;

// All delays together may take this share of the time that the process has run without them. A site's first delay may
// go further, so that a busy loop leaves time for the calls that come only once.
double allowed_share(Contention contention, bool is_first) {
    if (contention == Contention::certain) return is_first ? 1.25 : 0.9;
    return is_first ? 1 : 0.1;
}

}  // namespace

double Shaker::chance(std::uint64_t number) const {
    // The last step of SplitMix64.
    std::uint64_t mixed = (number + 1) * 0x9E3779B97F4A7C15 + seed_ * 0xD1B54A32D192ED03;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return static_cast<double>((mixed ^ mixed >> 31) >> 32) / 0x1p32;
}

Shaker::Duration Shaker::choose(const Site& site, Side side, Contention contention) {
    const std::uint64_t thread = number(site.thread);
    bool& has_waited = has_waited_at_[(2 * site.where + side) % has_waited_at_.size()];
    const std::uint64_t call = (thread + 1) << 32 | calls_by_thread_[thread % calls_by_thread_.size()]++;
    if (chance(call) >= (has_waited ? 0.5 : 0.75)) return {};

    const Duration affordable = (Clock::now() - start_ - spent_) * allowed_share(contention, !has_waited) - spent_;
    // The length stays the same until it can be afforded, or short delays would use up all the time. A new site may
    // never come again, so it takes a long one out of what there is.
    const double luck = chance(delays_);
    const Duration delay = has_waited ? Duration(shortest_delay + (longest_delay - shortest_delay) * luck * luck)
                                      : std::min(affordable, Duration(longest_delay)) * (0.25 + 0.75 * luck);
    if (delay > affordable || delay < Duration(shortest_delay)) return {};
    has_waited = true;
    ++delays_;
    return delay;
}

void Shaker::consider(const Site& site, Side side, Contention contention) {
    if (contention == Contention::none || is_busy_.exchange(true)) return;
    if (const Duration delay = choose(site, side, contention); delay > Duration{}) {
        const Clock::time_point start = Clock::now();
        const platform::KeepErrors keep;
        platform::sleep(std::chrono::duration_cast<std::chrono::milliseconds>(delay));
        spent_ += Clock::now() - start;
    }
    is_busy_ = false;
}

}  // namespace sharecheck
