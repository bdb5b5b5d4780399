#include "layer/stacks/stacks.hpp"

#include <algorithm>

#include "layer/platform.hpp"

namespace sharecheck {
namespace {

constexpr std::size_t our_frames = 24;
// Enough to hold a site, with the frames of libraries and of std::function that may lie within it.
constexpr std::size_t path_frames = 24;
// Recursion can make a new stack for each call, so the later ones are kept without it.
constexpr std::size_t most_exact_stacks = 1 << 15, most_stacks = 1 << 16;
// How far a finding's own walk goes to get past recursion.
constexpr std::size_t deepest_walk = 4096;

// The part of a walk from the program's frame outwards, or nothing if the walk did not get there.
std::span<const NativeFrame> from_caller(std::span<const NativeFrame> walk, std::uintptr_t return_address,
                                         std::size_t depth) {
    walk = {std::ranges::find(walk, return_address, &NativeFrame::return_address), walk.end()};
    return walk.first(std::min(walk.size(), depth));
}

std::vector<Runtime*> runtimes_under(std::span<const NativeFrame> native) {
    const platform::KeepErrors keep;
    std::vector<Runtime*> found;
    for (Runtime* runtime : runtimes())
        if (runtime->may_run_under(native)) found.push_back(runtime);
    return found;
}

std::span<const ScriptFrame> ask(std::span<Runtime* const> asked, std::span<const NativeFrame> native,
                                 std::span<ScriptFrame> room) {
    std::size_t count = 0;
    for (Runtime* runtime : asked) count += runtime->frames(native, room.subspan(count));
    return room.first(count);
}

CallStack stack_of(std::span<const NativeFrame> native, std::span<const ScriptFrame> script = {}) {
    CallStack stack{.script = {script.begin(), script.end()}};
    std::ranges::stable_sort(stack.script, {}, &ScriptFrame::place);
    stack.native.reserve(native.size());
    for (const NativeFrame& frame : native) stack.native.push_back(frame.return_address);
    return stack;
}

// For the frames that lie above `start`. Empty when some of them cannot be checked again.
std::vector<Trail::Probe> probes_of(std::span<const NativeFrame> walk, std::uintptr_t start) {
    walk = {std::ranges::find_if(walk, [&](const NativeFrame& frame) { return frame.slot > start; }), walk.end()};
    std::vector<Trail::Probe> probes;
    const auto add = [&](std::uintptr_t slot) {
        Trail::Probe& probe = probes.emplace_back(Trail::Probe{reinterpret_cast<const std::uintptr_t*>(slot)});
        probe.word = probe.read();
    };
    for (const NativeFrame& frame : walk) {
        // `start` itself is the first frame's pointer.
        const bool needs_pointer = frame.pointer_slot != 0 && &frame != &walk.front();
        if (!frame.may_recheck || (needs_pointer && frame.pointer_slot < start)) return {};
        if (needs_pointer) add(frame.pointer_slot);
        add(frame.slot);
    }
    return probes;
}

// Empty unless the return address is on the calling thread's stack.
CallStack present_stack(std::uintptr_t return_address, std::size_t depth) {
    std::vector<NativeFrame> walked(deepest_walk);
    walked.resize(platform::walk_stack(walked));
    const std::span native = from_caller(walked, return_address, deepest_walk);
    if (native.empty()) return {};
    std::vector<ScriptFrame> script(deepest_walk);
    return stack_of(native, ask(runtimes_under(native), native, script)).without_recursion(depth);
}

}  // namespace

[[gnu::noinline]] std::uint64_t Stacks::pin(std::uintptr_t return_address) {
    if (depth_ == 0 || return_address == 0) return return_address;
    // The trail starts at this frame, which has the program's frame pointer if no frame on the way here has saved it.
    const auto start = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    std::uint64_t key = mixed(return_address, start + platform::stack_identity());
    const ThreadStacks* own = platform::locals().stacks;
    const Trail* trail = own && own->generation == generation ? own->trails.follow(key) : nullptr;
    if (!trail) [[unlikely]] {
        // Volatile, so that this frame is still there during the walk.
        const volatile std::uint64_t where = pin_by_walking(return_address, start, key);
        return where;
    }
    return trail->runtimes.empty() ? trail->where : with_scripts(*trail);
}

[[gnu::noinline]] std::uint64_t Stacks::pin_by_walking(std::uintptr_t return_address, std::uintptr_t start,
                                                       std::uint64_t key) {
    const platform::KeepErrno keep;
    ThreadStacks*& own = platform::locals().stacks;
    if (!own)
        own = new ThreadStacks{.generation = generation,
                               .walked = std::vector<NativeFrame>(depth_ + our_frames),
                               .script = std::vector<ScriptFrame>(depth_)};
    if (own->generation != generation || own->trails.is_full()) {
        own->generation = generation;
        own->trails = {};
        key = mixed(return_address, start + platform::stack_identity());
    }

    const std::span<const NativeFrame> walk = std::span(own->walked).first(platform::walk_stack(own->walked));
    const std::span native = from_caller(walk, return_address, depth_);
    const NativeFrame alone{return_address};
    const std::span known = native.empty() ? std::span(&alone, 1) : native;

    // Many trails lead to one stack, since it may lie at any height. This one has no probes, and is found by content.
    std::uint64_t content = 0;
    for (const NativeFrame& frame : known) content = mixed(content, frame.return_address);
    const Trail* same = own->trails.find(content);
    if (!same) same = &own->trails.add(content, trail_of(known));
    Trail trail{.where = same->where, .runtimes = same->runtimes};
    if (!native.empty()) trail.probes = probes_of({walk.begin(), native.end()}, start);
    if (!trail.runtimes.empty()) trail.native.assign(known.begin(), known.end());
    if (trail.probes.empty()) return trail.runtimes.empty() ? trail.where : with_scripts(trail);
    const Trail& added = own->trails.add(key, std::move(trail));
    return added.runtimes.empty() ? added.where : with_scripts(added);
}

Trail Stacks::trail_of(std::span<const NativeFrame> native) {
    return {.where = keep(stack_of(native)), .runtimes = runtimes_under(native)};
}

[[gnu::noinline]] std::uint64_t Stacks::with_scripts(const Trail& trail) {
    const platform::KeepErrno keep_errno;
    ThreadStacks& own = *platform::locals().stacks;
    const std::span script = ask(trail.runtimes, trail.native, own.script);
    if (script.empty()) return trail.where;
    const std::uint64_t content = hash_of(trail.where, script);
    if (const Trail* same = own.trails.find(content)) return same->where;
    const std::uint64_t where = keep(stack_of(trail.native, script));
    if (own.trails.is_full())
        own.trails = {};
    else
        own.trails.add(content, {.where = where});
    return where;
}

std::uint64_t Stacks::keep(CallStack stack) {
    const std::lock_guard guard(lock);
    auto known = kept_.find(stack.hash());
    if (known == kept_.end() && kept_.size() >= most_exact_stacks) {
        stack = stack.without_recursion(depth_);
        known = kept_.find(stack.hash());
    }
    if (known == kept_.end()) {
        if (kept_.size() == most_stacks) return stack.native.front();
        const std::uint64_t hash = stack.hash(), path = stack.without_recursion(path_frames).hash();
        known = kept_.emplace(hash, Kept{std::move(stack), path}).first;
    }
    return stack_bit | reinterpret_cast<std::uintptr_t>(&known->second);
}

Stack Stacks::describe(const Site& site, bool is_present_call) const {
    if (site.where == 0) return {};
    const auto return_address = static_cast<std::uintptr_t>(return_address_of(site.where));
    const CallStack kept = is_stack(site.where) ? kept_at(site.where).stack : CallStack{{return_address}};
    const auto is_cut_in_recursion = [&] {
        const CallStack thinned = kept.without_recursion(depth_);
        return kept.script.empty() ? kept.native.size() == depth_ && thinned.native.size() < depth_
                                   : kept.script.size() == depth_ && thinned.script.size() < depth_;
    };
    if (is_present_call && (has_lost(site.where) || is_cut_in_recursion()))
        if (const CallStack present = present_stack(return_address, depth_); !present.native.empty())
            return present.describe(site.moment);
    return kept.describe(site.moment);
}

}  // namespace sharecheck
