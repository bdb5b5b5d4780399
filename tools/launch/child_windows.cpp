#include <windows.h>

#include <algorithm>
#include <map>

#include "layer/journal_format.hpp"
#include "layer/windows/injection.hpp"
#include "report/files.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/config/input_text.hpp"
#include "tools/launch/child.hpp"
#include "tools/launch/windows_program.hpp"

namespace sharecheck {
namespace {

namespace fs = std::filesystem;

constexpr int not_executable = 126, not_found = 127;

using OwnedHandle = std::unique_ptr<void, decltype(&CloseHandle)>;

std::atomic<bool> interrupted;

// The console sends Ctrl+C to the program as well, and the report is due when that has ended.
BOOL WINAPI on_console_event(DWORD event) {
    interrupted = true;
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

std::string find_layer() {
    std::wstring own(32768, L'\0');
    own.resize(GetModuleFileNameW(nullptr, own.data(), static_cast<DWORD>(own.size())));
    const fs::path folder = fs::path(own).parent_path();
    // Installed, and in the build folder.
    for (const fs::path& place : {folder, folder.parent_path() / "layer" / "windows"})
        if (fs::exists(place / "sharecheck.dll")) return from_path(place / "sharecheck.dll");
    throw UsageError("the layer is missing: there is no " + from_path(folder / "sharecheck.dll"));
}

// Before the start, because a system that cannot run a 32-bit program has only an obscure error for it.
void check_bitness(const std::string& program, const std::string& name, const std::string& layer) {
    const std::optional<IMAGE_NT_HEADERS> headers = read_headers(program);
    if (!headers) return;
    if (const auto obstacle = choose_layer(layer, headers->FileHeader.Machine).obstacle)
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
    // The system's text for this one has a place holder in it.
    const std::string text = cause == ERROR_BAD_EXE_FORMAT ? "it is not a program that this system can run"
                                                           : std::system_category().message(static_cast<int>(cause));
    throw LaunchError("cannot run " + name + ": " + text, not_executable);
}

bool is_running(const OwnedHandle& process) { return process && WaitForSingleObject(process.get(), 0) == WAIT_TIMEOUT; }

// Null when the process is gone, and its id perhaps another's.
OwnedHandle open_descendant(const fs::path& marker) {
    const std::string name = marker.stem().string();
    char* rest = nullptr;
    const DWORD id = std::strtoul(name.c_str(), &rest, 10);
    OwnedHandle process(OpenProcess(SYNCHRONIZE | PROCESS_QUERY_LIMITED_INFORMATION, FALSE, id), CloseHandle);
    if (process && "-" + std::to_string(creation_time(process.get())) != rest) process.reset();
    return process;
}

}  // namespace

struct Child::State {
    fs::path session;
    OwnedHandle process{nullptr, CloseHandle};
    std::optional<int> status;
    std::map<fs::path, OwnedHandle> descendants;
    std::vector<std::string> unchecked;
    bool has_descendants = false;

    // Returns true when it met new ones.
    bool meet_descendants() {
        const std::size_t known = descendants.size();
        std::error_code error;
        for (const fs::directory_entry& file : fs::directory_iterator(session, error)) {
            if (file.path().extension() != child_suffix || descendants.contains(file.path())) continue;
            descendants.emplace(file.path(), open_descendant(file.path()));
            if (std::string reason = read_file(from_path(file.path())); !reason.empty())
                unchecked.push_back(std::move(reason));
        }
        return descendants.size() != known;
    }
};

Child::Child(const RunOptions& options, const fs::path& session) : state_(std::make_unique<State>()) {
    if (!options.capture.empty())
        throw UsageError(
            "--capture is for Linux; on Windows, record with `apitrace trace` and use `sharecheck replay`");
    const std::string &name = options.command[0], layer = find_layer(), program = search_program(name);
    if (program.empty()) throw LaunchError("cannot run " + name + ": there is no such program", not_found);
    check_bitness(program, name, layer);
    diagnose("injecting " + layer + " into " + program);

    SetEnvironmentVariableW(to_wide(journal::session_variable).c_str(), session.c_str());
    SetConsoleCtrlHandler(on_console_event, TRUE);
    const PROCESS_INFORMATION process = start_suspended(program, options.command);
    const OwnedHandle thread(process.hThread, CloseHandle);
    state_->session = session;
    state_->process.reset(process.hProcess);
    if (const auto obstacle = inject(process, layer, Injection::first_import)) {
        TerminateProcess(process.hProcess, not_executable);
        throw UsageError("the layer cannot load: " + name + " " + *obstacle);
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
    // A process leaves its children's markers before it ends, so the look for new ones comes second.
    do {
        state.has_descendants =
            std::ranges::any_of(state.descendants, [](const auto& each) { return is_running(each.second); });
    } while (state.meet_descendants());
}

std::optional<int> Child::status() const { return state_->status; }
bool Child::awaits_descendants() const { return state_->has_descendants && !interrupted; }
// The constructor has refused such programs.
std::optional<std::string> Child::obstacle() const { return std::nullopt; }
std::vector<std::string> Child::unchecked_descendants() const { return state_->unchecked; }

bool has_writer(const fs::path& journal, std::uint32_t) {
    HANDLE file = CreateFileW(journal.c_str(), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr,
                              OPEN_EXISTING, 0, nullptr);
    if (file == INVALID_HANDLE_VALUE) return GetLastError() == ERROR_SHARING_VIOLATION;
    CloseHandle(file);
    return false;
}

}  // namespace sharecheck
