#include "layer/windows/process.hpp"

#include "layer/layer.hpp"
#include "layer/windows/facts.hpp"
#include "layer/windows/modules.hpp"
#include "layer/windows/overlays.hpp"
#include "layer/windows/threads.hpp"
#include "layer/windows/unseen_egl.hpp"
#include "report/files.hpp"
#include "report/site.hpp"
#include "session/windows/injection.hpp"

namespace sharecheck {
namespace {

HMODULE program_module;

// Under the loader lock, so this only opens files and hooks imports. The layer itself is made by the first call that it
// checks, unless there is something to name as unchecked.
void attach(bool at_start) {
    // Other modules are about to hold our addresses.
    HMODULE pinned = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                       reinterpret_cast<const wchar_t*>(Image::ours().handle()), &pinned);
    program_module = GetModuleHandleW(nullptr);
    note_loading_thread(at_start);
    find_optional_functions();
    remember_entry_code();
    join_sessions(platform::environment(session::variable), ticket_of(GetCurrentProcess()));
    duties = take_duties(at_start);
    watch_modules();
    if (duties.checks_gl && memberships().empty() && !Layer::active()) retire_earlier_report();
    if (duties.checks_gl && duties.comes_late) admit_earlier_egl();
}

}  // namespace

// DllMain has done it.
void platform::enter_process() {}

Facts& platform::start() { return *new WindowsFacts; }

platform::BlindSpot platform::blind_spot() { return {}; }

std::string platform::environment(const char* name) {
    const std::wstring wide_name = to_wide(name);
    std::wstring value(GetEnvironmentVariableW(wide_name.c_str(), nullptr, 0), L'\0');
    const DWORD length = GetEnvironmentVariableW(wide_name.c_str(), value.data(), static_cast<DWORD>(value.size()));
    return length < value.size() ? to_utf8({value.data(), length}) : "";
}

std::uint32_t platform::process_id() { return GetCurrentProcessId(); }
std::string platform::process_name() { return std::string(file_name_of(path_of(Image(program_module)))); }

void platform::sleep(std::chrono::milliseconds time) { Sleep(static_cast<DWORD>(time.count())); }
void platform::sleep_briefly() { Sleep(1); }
void platform::trap() { DebugBreak(); }

// The C library's abort would show a dialog and wait. The status is the one that SIGABRT gives on Linux.
void platform::abort_process() {
    constexpr UINT aborted = 134;
    if (IsDebuggerPresent()) DebugBreak();
    TerminateProcess(GetCurrentProcess(), aborted);
}

}  // namespace sharecheck

extern "C" BOOL WINAPI DllMain(HINSTANCE, DWORD reason, void* with_process) {
    using namespace sharecheck;
    const platform::KeepErrors keep;
    guarded([&] {
        if (reason == DLL_PROCESS_ATTACH) attach(with_process != nullptr);
        if (reason == DLL_THREAD_DETACH) depart_thread();
        if (reason == DLL_PROCESS_DETACH) finish_process();
    });
    return TRUE;
}
