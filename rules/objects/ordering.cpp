#include "rules/objects/ordering.hpp"

#include <algorithm>

namespace sharecheck {
namespace {

void complete(const Mark& mark) {
    if (mark.lane->completed < mark.stamp) mark.lane->completed = mark.stamp;
}

}  // namespace

void Fence::complete() const {
    sharecheck::complete(own);
    for (const Mark& mark : inherited) sharecheck::complete(mark);
}

void Progress::start(const std::shared_ptr<Lanes>& lanes, std::optional<std::size_t> index, ContextId owner) {
    lane_ = index ? std::shared_ptr<Lane>(lanes, &(*lanes)[*index]) : std::make_shared<Lane>();
    lane_->owner = owner;
    bit_ = index ? std::uint64_t{1} << *index : Object::all_contexts;
    now_ = std::max<Stamp>(lane_->next_start, index.value_or(0));
    lane_->flushed = lane_->completed = step();
}

std::optional<std::size_t> Progress::index() const {
    return bit_ == Object::all_contexts ? std::nullopt : std::optional(lane_of(now_));
}

bool Progress::follows(const Lane& lane, Stamp change) const {
    return lane.completed >= change || std::ranges::any_of(awaited_, [&](const Mark& mark) {
               return mark.lane.get() == &lane && mark.stamp >= change;
           });
}

Stamp Progress::step() {
    const Stamp past = now_;
    now_ = lane_->next_start = past + lane_count;
    return past;
}

void Progress::flush() { lane_->flushed = step(); }

void Progress::finish() {
    flush();
    lane_->completed = lane_->flushed;
    for (const Mark& mark : awaited_) complete(mark);
    awaited_.clear();
}

Fence Progress::fence() { return {.context = lane_->owner, .own = {lane_, step()}, .inherited = awaited_}; }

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
    // A mark is of no more use once its lane has passed it, or its group is gone.
    std::erase_if(awaited_,
                  [](const Mark& mark) { return mark.lane->completed >= mark.stamp || mark.lane.use_count() == 1; });
}

}  // namespace sharecheck
