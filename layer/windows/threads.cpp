#include "layer/windows/threads.hpp"

#include <windows.h>
// After windows.h, which it needs.
#include <tlhelp32.h>

#include <list>

#include "layer/layer.hpp"

namespace sharecheck {
namespace {

struct Departed {
    HANDLE handle = nullptr;
    ThreadLocals locals;  // Windows frees the thread's own.
};

// Guarded by the checker's lock.
std::list<Departed>* departed;
std::atomic<bool> any_departed;

std::atomic<DWORD> main_thread;
std::atomic<bool> exiting_among_threads;

// Windows lists the threads of a process in the order of their creation.
DWORD oldest_thread() {
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    if (snapshot == INVALID_HANDLE_VALUE) return GetCurrentThreadId();
    THREADENTRY32 thread{.dwSize = sizeof thread};
    bool listed = Thread32First(snapshot, &thread);
    while (listed && thread.th32OwnerProcessID != GetCurrentProcessId()) listed = Thread32Next(snapshot, &thread);
    CloseHandle(snapshot);
    return listed ? thread.th32ThreadID : GetCurrentThreadId();
}

bool has_other_threads(Layer& layer) {
    const std::lock_guard guard(layer.checker.lock);
    return layer.checker.model.threads.size() > (platform::locals().thread ? 1U : 0U);
}

bool is_free(std::mutex& lock) { return std::unique_lock(lock, std::try_to_lock).owns_lock(); }

}  // namespace

void note_loading_thread(bool at_start) {
    if (at_start) main_thread = GetCurrentThreadId();
}

bool platform::is_main_thread() {
    if (!main_thread) main_thread = oldest_thread();
    return GetCurrentThreadId() == main_thread;
}

// DllMain hears of every thread.
void platform::watch_thread_exit() {}

void depart_thread() {
    ThreadLocals& locals = platform::locals();
    if (!locals.thread) return;
    Layer& layer = Layer::get();
    HANDLE handle = nullptr;
    if (!DuplicateHandle(GetCurrentProcess(), GetCurrentThread(), GetCurrentProcess(), &handle, SYNCHRONIZE, FALSE, 0))
        return layer.end_thread(locals);
    const std::lock_guard guard(layer.checker.lock);
    if (!departed) departed = new std::list<Departed>;
    Departed& record = departed->emplace_back();
    record.handle = handle;
    record.locals.thread = locals.thread;
    record.locals.stacks = locals.stacks;
    // The thread's last GL calls find their gate closed, and are checked on the slow path.
    locals.thread->gate = &record.locals.gate;
    locals.gate = nullptr;
    any_departed = true;
}

void end_departed_threads() {
    if (!any_departed || platform::locals().depth > 0) return;
    const platform::KeepErrors keep;
    Layer& layer = Layer::get();
    // A caller that has joined a thread must not overtake the one that is ending it here.
    static SRWLOCK ending = SRWLOCK_INIT;
    AcquireSRWLockExclusive(&ending);
    std::list<Departed> gone;
    std::unique_lock guard(layer.checker.lock);
    for (auto next = departed->begin(); next != departed->end();)
        if (const auto each = next++; WaitForSingleObject(each->handle, 0) != WAIT_TIMEOUT)
            gone.splice(gone.end(), *departed, each);
    guard.unlock();
    ++platform::locals().depth;
    for (Departed& thread : gone) {
        layer.end_thread(thread.locals);
        CloseHandle(thread.handle);
    }
    --platform::locals().depth;
    guard.lock();
    any_departed = !departed->empty();
    guard.unlock();
    ReleaseSRWLockExclusive(&ending);
}

// ExitProcess kills the other threads wherever they are, and only then runs the destructors of DLLs. If a thread could
// die inside the layer, those destructors' calls pass unchecked, since they might wait for it for ever.
void __stdcall exit_process(unsigned status) {
    if (Layer* layer = Layer::active(); layer && platform::locals().depth == 0) {
        end_departed_threads();
        if (has_other_threads(*layer)) {
            guarded([&] { layer->sink.process_ends(); });
            exiting_among_threads = true;
            ThreadLocals& locals = platform::locals();
            const std::lock_guard guard(layer->checker.lock);
            static Gate detached;
            if (locals.thread) locals.thread->gate = &detached;
            locals.gate = nullptr;
            ++locals.depth;
        }
    }
    ExitProcess(status);
}

bool is_exiting() { return exiting_among_threads; }

void finish_process() {
    Layer* layer = Layer::active();
    if (!layer || exiting_among_threads) return;
    // The process may have come here past exit_process.
    if (!is_free(layer->checker.lock) || !is_free(layer->sink.lock) || !is_free(layer->sink.stacks.lock)) return;
    end_departed_threads();
    layer->end_process();
}

}  // namespace sharecheck
