#include "rules/objects/history/ordering.hpp"

#include <algorithm>

namespace sharecheck {
namespace {

// The bits below it hold the lane's number, so no two lanes have a stamp in common.
constexpr Stamp tick = Stamp{1} << 20;

void complete(const Mark& mark) {
    if (mark.lane->completed < mark.stamp) mark.lane->completed = mark.stamp;
}

}  // namespace

Lane& Lanes::take() {
    // A context's unfinished work counts until its lane has a new owner, so lanes rest for a while.
    constexpr std::size_t resting = 32;
    if (free_.size() > resting) {
        Lane& lane = *free_.front();
        free_.pop_front();
        return lane;
    }
    const std::size_t index = lanes_.size();
    return lanes_.emplace_back(Lane{.next_start = index % tick, .bit = index < 64 ? std::uint64_t{1} << index : 0});
}

void Lanes::complete_all_flushed() {
    for (Lane& lane : lanes_) complete({&lane, lane.flushed});
}

void Fence::complete() const {
    sharecheck::complete(own);
    for (const Mark& mark : inherited) sharecheck::complete(mark);
}

Progress::Progress(Lane& lane, ContextId owner) : lane_(lane), bit_(lane.bit), now_(lane.next_start), owner_(owner) {
    finish();
}

Stamp Progress::follows_until(const Lane& other) const {
    const auto awaited = std::ranges::find(awaited_, &other, &Mark::lane);
    return std::max<Stamp>(other.completed, awaited == awaited_.end() ? 0 : awaited->stamp);
}

Stamp Progress::step() {
    const Stamp past = now_;
    now_ = lane_.next_start = past + tick;
    return past;
}

void Progress::flush() { lane_.flushed = step(); }

void Progress::complete_reads() {
    flush();
    lane_.reads_completed = lane_.flushed;
}

void Progress::finish() {
    flush();
    lane_.completed = lane_.flushed;
    for (const Mark& mark : awaited_) complete(mark);
    awaited_.clear();
}

Fence Progress::fence() {
    fences_made_ = fences_made_ + 1;
    latest_fence_ = step();
    return {.context = owner_, .own = {&lane_, latest_fence_}, .inherited = awaited_};
}

void Progress::wait_on_server(const Fence& fence) {
    const auto keep = [this](const Mark& mark) {
        const auto known = std::ranges::find(awaited_, mark.lane, &Mark::lane);
        if (known == awaited_.end())
            awaited_.push_back(mark);
        else
            known->stamp = std::max(known->stamp, mark.stamp);
    };
    keep(fence.own);
    std::ranges::for_each(fence.inherited, keep);
    // A mark is of no more use once its lane has passed it.
    std::erase_if(awaited_, [](const Mark& mark) { return mark.lane->completed >= mark.stamp; });
}

}  // namespace sharecheck
