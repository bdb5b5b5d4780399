// The layer's state in one process. It is made by the first call that concerns GL and is never destroyed, since
// drivers and programs call GL from exit handlers.
#pragma once

#include <exception>

#include "layer/live_sink.hpp"
#include "layer/platform.hpp"
#include "layer/shaker.hpp"

namespace sharecheck {

class Layer {
public:
    static Layer& get();
    // Null in a process that has not used GL.
    static Layer* active() { return instance_; }

    // Null once the thread has ended, as far as we can follow it.
    Thread* this_thread();
    void end_thread(ThreadLocals& locals);
    void end_process();
    // Returns the last moment at which the module's addresses were its own.
    Moment module_unloaded();

    void before_fork();
    void after_fork(bool in_child);

    const Settings settings;
    LiveSink sink;
    Checker checker;
    std::unique_ptr<Shaker> shaker;  // Null without --shake.

private:
    explicit Layer(const platform::BlindSpot& blind);

    static inline Shared<Layer*> instance_;
    std::atomic<std::uint32_t> threads_{0};
};

// No exception of ours may reach the program. Running out of memory is the only cause, and the report says so.
void note_failure() noexcept;

template <class Work>
void guarded(Work&& work) {
    try {
        work();
    } catch (const std::exception&) {
        note_failure();
    }
}

}  // namespace sharecheck
