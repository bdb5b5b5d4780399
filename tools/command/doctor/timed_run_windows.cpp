#include <windows.h>

#include <atomic>
#include <cwchar>
#include <system_error>

#include "report/files.hpp"
#include "tools/command/doctor/timed_run.hpp"
#include "tools/command/launch/windows_program.hpp"

namespace sharecheck::doctor {
namespace {

std::atomic<bool> is_told_to_stop;

BOOL WINAPI note_console_event(DWORD event) {
    is_told_to_stop = true;
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

OwnedHandle open_for_child(const wchar_t* path, DWORD access, DWORD disposition) {
    SECURITY_ATTRIBUTES inherited{.nLength = sizeof inherited, .bInheritHandle = TRUE};
    constexpr DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    return {CreateFileW(path, access, sharing, &inherited, disposition, 0, nullptr), CloseHandle};
}

std::wstring environment_for(const TimedRun& run) {
    const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> own(GetEnvironmentStringsW(),
                                                                           FreeEnvironmentStringsW);
    std::wstring block;
    for (const wchar_t* next = own.get(); *next; next += std::wcslen(next) + 1) {
        const auto starts_with = [&](std::wstring_view name) { return _wcsnicmp(next, name.data(), name.size()) == 0; };
        if (!starts_with(L"SHARECHECK_") && !starts_with(L"TMP=")) block.append(next).push_back(L'\0');
    }
    return block + L"TMP=" + run.temporary_folder.native() + L'\0';
}

PROCESS_INFORMATION start_with_files(const TimedRun& run) {
    const OwnedHandle input = open_for_child(L"NUL", GENERIC_READ, OPEN_EXISTING);
    const OwnedHandle output = open_for_child(run.output.c_str(), GENERIC_WRITE, CREATE_ALWAYS);
    const OwnedHandle errors = open_for_child(run.errors.c_str(), GENERIC_WRITE, CREATE_ALWAYS);
    STARTUPINFOW startup{.cb = sizeof startup,
                         .dwFlags = STARTF_USESTDHANDLES,
                         .hStdInput = input.get(),
                         .hStdOutput = output.get(),
                         .hStdError = errors.get()};
    std::wstring line = to_wide(command_line_of(run.command)), environment = environment_for(run);
    PROCESS_INFORMATION process{};
    if (!CreateProcessW(to_wide(run.command[0]).c_str(), line.data(), nullptr, nullptr, TRUE,
                        CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT, environment.data(), nullptr, &startup,
                        &process)) {
        const auto cause = static_cast<int>(GetLastError());
        throw std::system_error(cause, std::system_category(), "cannot run " + run.command[0]);
    }
    return process;
}

// Their files cannot be removed before that.
void await_end_of(HANDLE job) {
    JOBOBJECT_BASIC_ACCOUNTING_INFORMATION account{};
    for (int looks = 0; looks < 100; ++looks, Sleep(10))
        if (!QueryInformationJobObject(job, JobObjectBasicAccountingInformation, &account, sizeof account, nullptr) ||
            account.ActiveProcesses == 0)
            return;
}

}  // namespace

std::optional<int> run_timed(const TimedRun& run) {
    [[maybe_unused]] static const BOOL listens = SetConsoleCtrlHandler(note_console_event, TRUE);
    // The programs inherit it. A DLL that does not load would otherwise stop them with a dialog.
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    const OwnedHandle job(CreateJobObjectW(nullptr, nullptr), CloseHandle);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);

    const auto deadline = std::chrono::steady_clock::now() + run.limit;
    const PROCESS_INFORMATION started = start_with_files(run);
    const OwnedHandle process(started.hProcess, CloseHandle), thread(started.hThread, CloseHandle);
    // Before Windows 8 this fails if we are in a job ourselves, and then only the program itself can be ended.
    AssignProcessToJobObject(job.get(), process.get());
    ResumeThread(thread.get());
    bool has_ended = false;
    while (!has_ended && !is_told_to_stop && std::chrono::steady_clock::now() < deadline)
        has_ended = WaitForSingleObject(process.get(), 100) != WAIT_TIMEOUT;
    DWORD status = 0;
    GetExitCodeProcess(process.get(), &status);
    TerminateProcess(process.get(), 1);
    TerminateJobObject(job.get(), 1);
    await_end_of(job.get());
    if (is_told_to_stop) throw Interrupted();
    return has_ended ? std::optional(static_cast<int>(status)) : std::nullopt;
}

}  // namespace sharecheck::doctor
