#include "layer/layer.hpp"

#include <utility>

#include "layer/slots.hpp"

namespace sharecheck {

Layer::Layer(const platform::BlindSpot& blind)
    : settings(read_settings()), sink(settings), checker(sink, platform::start(), settings.rules & ~blind.rules) {
    if (settings.provocations.distinct_names) checker.model.objects.groups.distinct = std::make_unique<NameRegister>();
    if (settings.provocations.shake) shaker = std::make_unique<Shaker>(settings.provocations.seed);
    prepare_slots();
    if (blind.reason) sink.unchecked(blind.reason);
}

Layer& Layer::get() {
    if (Layer* layer = instance_) return *layer;
    const platform::KeepErrors keep;
    static auto* const made = new Layer(platform::blind_spot());
    instance_ = made;
    return *made;
}

Thread* Layer::this_thread() {
    ThreadLocals& locals = platform::locals();
    if (!locals.thread && !locals.ended) {
        const platform::KeepErrors keep;
        platform::watch_thread_exit();
        locals.thread = &checker.start_thread(ThreadId{++threads_}, locals.gate, platform::is_main_thread());
    }
    return locals.thread;
}

void Layer::end_thread(ThreadLocals& locals) {
    locals.ended = true;
    if (Thread* thread = std::exchange(locals.thread, nullptr)) guarded([&] { checker.end_thread(*thread); });
    delete std::exchange(locals.stacks, nullptr);
}

void Layer::end_process() {
    const platform::KeepErrors keep;
    guarded([&] {
        checker.end_process();
        sink.process_ends();
    });
}

Moment Layer::module_unloaded() {
    const std::lock_guard guard(checker.lock);
    sink.stacks.generation = sink.stacks.generation + 1;
    const Moment last = checker.model.moment;
    checker.model.moment = last + 1;
    return last;
}

void Layer::before_fork() {
    checker.lock.lock();
    sink.lock.lock();
    sink.stacks.lock.lock();
}

void Layer::after_fork(bool in_child) {
    sink.stacks.lock.unlock();
    sink.lock.unlock();
    checker.lock.unlock();
    if (!in_child) return;
    sink.forked();
    if (shaker) shaker->forked();
    guarded([&] { checker.forked(platform::locals().thread); });
}

void note_failure() noexcept {
    Layer* layer = Layer::active();
    if (!layer) return;
    layer->checker.model.has_missed_calls = true;
    try {
        layer->sink.lost();
    } catch (const std::exception&) {
        for (const Membership& session : memberships())
            if (session.control) session.control->findings_lost = 1;
    }
}

}  // namespace sharecheck
