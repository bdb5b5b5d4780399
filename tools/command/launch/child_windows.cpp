#include <windows.h>

#include "report/files.hpp"
#include "session/variables.hpp"
#include "session/windows/injection.hpp"
#include "tools/command/config/input_text.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/launch/child.hpp"
#include "tools/command/launch/windows_program.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

constexpr int not_executable = 126, not_found = 127;

std::atomic<bool> interrupted;

// The console sends Ctrl+C to the program as well, and the report is due when that has ended.
BOOL WINAPI on_console_event(DWORD event) {
    interrupted = true;
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

std::string find_layer() {
    const fs::path folder = own_program().parent_path();
    // Installed, and in the build folder.
    for (const fs::path& place : {folder, folder.parent_path() / "layer" / "windows"})
        if (fs::exists(place / "sharecheck.dll")) return from_path(place / "sharecheck.dll");
    throw UsageError("the layer is missing: there is no " + from_path(folder / "sharecheck.dll"));
}

// Before the start, because a system that cannot run a 32-bit program has only an obscure error for it.
void check_bitness(const std::string& program, const std::string& name, const std::string& layer) {
    const std::optional<IMAGE_NT_HEADERS> headers = read_headers(program);
    const ProcessKind kind = kind_of_machine(headers ? headers->FileHeader.Machine : pe_machine::none);
    if (kind == ProcessKind::foreign) return;
    if (const auto obstacle = choose_layer(layer, kind).obstacle)
        throw UsageError("the layer cannot load: " + name + " " + *obstacle);
}

PROCESS_INFORMATION start_suspended(const std::string& program, std::vector<std::string> command) {
    const std::string name = command[0];
    // The command prompt, which runs a batch file, looks for it again.
    if (!read_headers(program)) command[0] = program;
    std::wstring line = to_wide(command_line_of(command));
    STARTUPINFOW startup{};
    GetStartupInfoW(&startup);
    startup.lpTitle = nullptr;
    startup.dwFlags |= STARTF_USESTDHANDLES;
    startup.hStdInput = GetStdHandle(STD_INPUT_HANDLE);
    startup.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
    startup.hStdError = GetStdHandle(STD_ERROR_HANDLE);
    PROCESS_INFORMATION process{};
    if (CreateProcessW(to_wide(program).c_str(), line.data(), nullptr, nullptr, TRUE, CREATE_SUSPENDED, nullptr,
                       nullptr, &startup, &process))
        return process;
    const DWORD cause = GetLastError();
    const auto headers = read_headers(program);
    if (headers && kind_of_machine(headers->FileHeader.Machine) == ProcessKind::foreign)
        throw UsageError("the layer cannot load: " + name + " is for a processor other than x86");
    // The system's text for this one has a place holder in it.
    const std::string text = cause == ERROR_BAD_EXE_FORMAT ? "it is not a program that this system can run"
                                                           : std::system_category().message(static_cast<int>(cause));
    throw LaunchError("cannot run " + name + ": " + text, not_executable);
}

}  // namespace

std::filesystem::path own_program() {
    std::wstring path(32768, L'\0');
    path.resize(GetModuleFileNameW(nullptr, path.data(), static_cast<DWORD>(path.size())));
    return path;
}

std::optional<int> serve_other_build(const std::vector<std::string>& arguments) {
    if (arguments.empty() || arguments[0] != injection_request) return std::nullopt;
    return inject_on_request(std::span(arguments).subspan(1), find_layer());
}

struct Child::State {
    OwnedHandle process{nullptr, CloseHandle};
    std::string program;
    session::Obstacle obstacle = session::Obstacle::unknown;
    std::optional<int> status;
};

Child::Child(const RunOptions& options, const Session& session) : state_(std::make_unique<State>()) {
    if (!options.capture.empty())
        throw UsageError(
            "--capture is for Linux; on Windows, record with `apitrace trace` and use `sharecheck replay`");
    const std::string &name = options.command[0], layer = find_layer(), program = search_program(name);
    if (program.empty()) throw LaunchError("cannot run " + name + ": there is no such program", not_found);
    check_bitness(program, name, layer);
    diagnose("injecting " + layer + " into " + program);

    SetEnvironmentVariableW(to_wide(session::variable).c_str(), to_wide(session.variable_value()).c_str());
    SetConsoleCtrlHandler(on_console_event, TRUE);
    const PROCESS_INFORMATION process = start_suspended(program, options.command);
    const OwnedHandle thread(process.hThread, CloseHandle);
    state_->program = program;
    state_->process.reset(process.hProcess);
    const Injected injected = inject(process, layer, Injection::first_import);
    state_->obstacle = injected.obstacle;
    if (injected.failure) {
        TerminateProcess(process.hProcess, not_executable);
        throw UsageError("the layer cannot load: " + name + " " + *injected.failure);
    }
    ResumeThread(process.hThread);
}

Child::~Child() = default;

void Child::wait(std::chrono::milliseconds longest) {
    State& state = *state_;
    if (state.status) {
        Sleep(static_cast<DWORD>(longest.count()));
    } else {
        if (WaitForSingleObject(state.process.get(), static_cast<DWORD>(longest.count())) == WAIT_TIMEOUT) return;
        DWORD status = 0;
        GetExitCodeProcess(state.process.get(), &status);
        state.status = static_cast<int>(status);
        interrupted = false;
    }
}

std::uint32_t Child::pid() const { return GetProcessId(state_->process.get()); }
std::string Child::program() const { return state_->program; }
session::Obstacle Child::obstacle() const { return state_->obstacle; }
// The constructor has refused --capture.
std::optional<Api> Child::recorded_api() const { return std::nullopt; }
std::optional<int> Child::status() const { return state_->status; }
bool Child::may_have_descendants() const { return true; }
bool Child::is_told_to_stop() const { return interrupted; }

}  // namespace sharecheck
