#include <windows.h>
// After windows.h, which it needs.
#include <tlhelp32.h>

#include <map>

#include "session/windows/injection.hpp"
#include "tools/command/launch/process_tree.hpp"
#include "tools/command/launch/windows_program.hpp"

namespace sharecheck {
namespace {

struct Followed {
    OwnedHandle handle;
    std::string name;
    bool detached = false;
};

// True also when its modules cannot be listed.
bool may_have_opengl32(DWORD pid) {
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPMODULE | TH32CS_SNAPMODULE32, pid);
    if (snapshot == INVALID_HANDLE_VALUE) return true;
    MODULEENTRY32W module{.dwSize = sizeof module};
    bool listed = Module32FirstW(snapshot, &module);
    while (listed && _wcsicmp(module.szModule, L"opengl32.dll") != 0) listed = Module32NextW(snapshot, &module);
    CloseHandle(snapshot);
    return listed;
}

// Of its threads, because Wine's GetProcessTimes gives the caller's own.
std::uint64_t processor_time(DWORD pid) {
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 entry{.dwSize = sizeof entry};
    std::uint64_t total = 0;
    for (bool listed = Thread32First(snapshot, &entry); listed; listed = Thread32Next(snapshot, &entry)) {
        if (entry.th32OwnerProcessID != pid) continue;
        const OwnedHandle thread(OpenThread(THREAD_QUERY_INFORMATION, FALSE, entry.th32ThreadID), CloseHandle);
        FILETIME unused{}, kernel{}, user{};
        GetThreadTimes(thread.get(), &unused, &unused, &kernel, &user);
        total += std::uint64_t{kernel.dwLowDateTime} + user.dwLowDateTime;
    }
    CloseHandle(snapshot);
    return total;
}

}  // namespace

struct ProcessTree::State {
    std::map<std::uint32_t, Followed> followed;

    void forget_ended() {
        std::erase_if(followed, [](const auto& each) {
            return WaitForSingleObject(each.second.handle.get(), 0) != WAIT_TIMEOUT;
        });
    }
};

ProcessTree::ProcessTree() : state_(std::make_unique<State>()) {}
ProcessTree::~ProcessTree() = default;

void ProcessTree::hear(const session::Notice& notice) {
    if (notice.news != session::News::started) return;
    Followed process{{OpenProcess(SYNCHRONIZE | PROCESS_QUERY_LIMITED_INFORMATION, FALSE, notice.pid), CloseHandle},
                     notice.text,
                     notice.detached != 0};
    // It may be gone, and its id another's.
    if (process.handle && ticket_of(process.handle.get()) == notice.ticket)
        state_->followed.insert_or_assign(notice.pid, std::move(process));
}

std::vector<Descendant> ProcessTree::running() {
    state_->forget_ended();
    std::vector<Descendant> processes;
    processes.reserve(state_->followed.size());
    for (const auto& [pid, process] : state_->followed) processes.push_back({pid, pid, process.name});
    return processes;
}

// Every process that we know of has been announced.
std::vector<Sighting> ProcessTree::without_layer(const session::LayerPaths&) {
    state_->forget_ended();
    return {};
}

// Windows does not say what a process waits for.
Habits ProcessTree::habits_of(const Descendant& process) const {
    const Followed& followed = state_->followed.at(process.pid);
    return {.detached = followed.detached,
            .has_gl_library = may_have_opengl32(process.pid),
            .doing = Habits::Doing::sleeping,
            .progress = processor_time(process.pid)};
}

}  // namespace sharecheck
