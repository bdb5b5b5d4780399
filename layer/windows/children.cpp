#include "layer/windows/children.hpp"

#include <algorithm>
#include <cwchar>

#include "layer/layer.hpp"
#include "layer/windows/modules.hpp"
#include "report/files.hpp"
#include "report/site.hpp"
#include "session/windows/injection.hpp"

namespace sharecheck {
namespace {

// The C library and the shell may call this one, which the others are built on.
BOOL(WINAPI* create_process_internal)
(HANDLE, const wchar_t*, wchar_t*, void*, void*, BOOL, DWORD, void*, const wchar_t*, void*, PROCESS_INFORMATION*,
 void*);

template <class Letter>
std::basic_string_view<Letter> whole_block(const void* block) {
    const auto* start = static_cast<const Letter*>(block);
    const Letter* end = start;
    while (*end) end += std::char_traits<Letter>::length(end) + 1;
    return {start, end};
}

std::wstring read_block(const void* block, bool is_wide) {
    if (is_wide) return std::wstring(whole_block<wchar_t>(block));
    const std::string_view narrow = whole_block<char>(block);
    std::wstring wide(narrow.size(), L'\0');
    const auto size = static_cast<int>(narrow.size());
    wide.resize(MultiByteToWideChar(CP_ACP, 0, narrow.data(), size, wide.data(), size));
    return wide;
}

// The child's environment with our sessions added. Empty if it names them all already.
std::wstring environment_with_sessions(const void* given, DWORD flags) {
    const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> own(GetEnvironmentStringsW(),
                                                                           FreeEnvironmentStringsW);
    std::wstring block = read_block(given ? given : own.get(), !given || (flags & CREATE_UNICODE_ENVIRONMENT));
    const std::wstring name = to_wide(session::variable) + L'=';
    std::size_t place = 0;
    std::optional<std::wstring> listed;
    for (std::size_t at = 0; at < block.size() && !listed; at += std::wcslen(&block[at]) + 1) {
        const int order = _wcsnicmp(&block[at], name.c_str(), name.size());
        if (order == 0) listed = &block[place = at + name.size()];
        if (order < 0) place = at + std::wcslen(&block[at]) + 1;
    }
    std::wstring missing;
    for (const Membership& member : memberships())
        if (const std::wstring line = to_wide(member.line); !listed || listed->find(line) == std::wstring::npos)
            missing += line + wchar_t{session::separator};
    if (missing.empty()) return {};
    if (!listed) missing.back() = L'\0';
    return block.insert(place, listed ? missing : name + missing);
}

std::string program_of(HANDLE process) {
    std::wstring path(32768, L'\0');
    auto length = static_cast<DWORD>(path.size());
    if (!QueryFullProcessImageNameW(process, 0, path.data(), &length)) return "a child process";
    return std::string(file_name_of(to_utf8({path.data(), length})));
}

void announce(const PROCESS_INFORMATION& child, DWORD flags, const Injected& injected) {
    session::Notice notice{.ticket = ticket_of(child.hProcess),
                           .pid = child.dwProcessId,
                           .obstacle = injected.obstacle,
                           .detached = (flags & (DETACHED_PROCESS | CREATE_NO_WINDOW)) != 0};
    post_to_all(notice, program_of(child.hProcess));
    notice.news = session::News::shut_out;
    if (injected.failure) post_to_all(notice, *injected.failure);
}

void follow(const PROCESS_INFORMATION& child, DWORD flags, Injection earliest) {
    announce(child, flags, inject(child, path_of(Image::ours()), earliest));
}

// `create` takes the flags and the environment. Another user's process, or a sandboxed one, may be unable to read
// the DLL, and must start all the same.
template <class Create>
BOOL create_followed(HANDLE token, DWORD flags, void* environment, const PROCESS_INFORMATION* child, Create create) {
    std::wstring extended;
    {
        const platform::KeepErrors keep;
        guarded([&] { extended = environment_with_sessions(environment, flags); });
    }
    if (!(extended.empty() ? create(flags | CREATE_SUSPENDED, environment)
                           : create(flags | CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT, extended.data())))
        return FALSE;
    const platform::KeepErrors keep;
    guarded([&] { follow(*child, flags, token ? Injection::before_entry : Injection::first_import); });
    if (!(flags & CREATE_SUSPENDED)) ResumeThread(child->hThread);
    return TRUE;
}

template <auto system, class Letter, class Startup>
BOOL WINAPI create_process(const Letter* program, Letter* line, SECURITY_ATTRIBUTES* for_process,
                           SECURITY_ATTRIBUTES* for_thread, BOOL inherit, DWORD flags, void* environment,
                           const Letter* folder, Startup* startup, PROCESS_INFORMATION* child) {
    return create_followed(nullptr, flags, environment, child, [&](DWORD our_flags, void* our_environment) {
        return system()(program, line, for_process, for_thread, inherit, our_flags, our_environment, folder, startup,
                        child);
    });
}

template <auto system, class Letter, class Startup>
BOOL WINAPI create_process_as_user(HANDLE token, const Letter* program, Letter* line, SECURITY_ATTRIBUTES* for_process,
                                   SECURITY_ATTRIBUTES* for_thread, BOOL inherit, DWORD flags, void* environment,
                                   const Letter* folder, Startup* startup, PROCESS_INFORMATION* child) {
    return create_followed(token, flags, environment, child, [&](DWORD our_flags, void* our_environment) {
        return system()(token, program, line, for_process, for_thread, inherit, our_flags, our_environment, folder,
                        startup, child);
    });
}

BOOL WINAPI create_process_internally(HANDLE token, const wchar_t* program, wchar_t* line, void* for_process,
                                      void* for_thread, BOOL inherit, DWORD flags, void* environment,
                                      const wchar_t* folder, void* startup, PROCESS_INFORMATION* child,
                                      void* new_token) {
    return create_followed(token, flags, environment, child, [&](DWORD our_flags, void* our_environment) {
        return create_process_internal(token, program, line, for_process, for_thread, inherit, our_flags,
                                       our_environment, folder, startup, child, new_token);
    });
}

// A service makes these processes, with an environment that is not ours to extend, so they are only named.
BOOL announced(BOOL created, const PROCESS_INFORMATION* child) {
    const platform::KeepErrors keep;
    if (created) guarded([&] { announce(*child, 0, {}); });
    return created;
}

BOOL WINAPI create_with_logon(const wchar_t* user, const wchar_t* domain, const wchar_t* password, DWORD logon,
                              const wchar_t* program, wchar_t* line, DWORD flags, void* environment,
                              const wchar_t* folder, STARTUPINFOW* startup, PROCESS_INFORMATION* child) {
    return announced(CreateProcessWithLogonW(user, domain, password, logon, program, line, flags, environment, folder,
                                             startup, child),
                     child);
}

BOOL WINAPI create_with_token(HANDLE token, DWORD logon, const wchar_t* program, wchar_t* line, DWORD flags,
                              void* environment, const wchar_t* folder, STARTUPINFOW* startup,
                              PROCESS_INFORMATION* child) {
    return announced(CreateProcessWithTokenW(token, logon, program, line, flags, environment, folder, startup, child),
                     child);
}

// The address of an imported function is no constant, so the templates take a function that gives it.
auto system_create_a() { return CreateProcessA; }
auto system_create_w() { return CreateProcessW; }
auto system_create_as_user_a() { return CreateProcessAsUserA; }
auto system_create_as_user_w() { return CreateProcessAsUserW; }

// The system's calls CreateProcess from inside kernel32, whose imports we leave alone.
UINT WINAPI win_exec(const char* line, UINT show) {
    constexpr UINT success = 33;
    constexpr DWORD patience = 30'000;
    STARTUPINFOA startup{.cb = sizeof startup, .dwFlags = STARTF_USESHOWWINDOW, .wShowWindow = static_cast<WORD>(show)};
    PROCESS_INFORMATION child{};
    std::string copy = line ? line : "";
    // It fails in the same way then, with a result of its own.
    if (!create_process<system_create_a, char>(nullptr, copy.data(), nullptr, nullptr, FALSE, 0, nullptr, nullptr,
                                               &startup, &child))
        return WinExec(line, show);
    WaitForInputIdle(child.hProcess, patience);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    return success;
}

}  // namespace

void find_process_creation() {
    create_process_internal = reinterpret_cast<decltype(create_process_internal)>(
        reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"kernel32.dll"), "CreateProcessInternalW")));
}

void* process_creation_hook(std::string_view name) {
    if (name == "WinExec") return reinterpret_cast<void*>(win_exec);
    if (!name.starts_with("CreateProcess")) return nullptr;
    if (name == "CreateProcessA") return reinterpret_cast<void*>(create_process<system_create_a, char, STARTUPINFOA>);
    if (name == "CreateProcessW")
        return reinterpret_cast<void*>(create_process<system_create_w, wchar_t, STARTUPINFOW>);
    if (name == "CreateProcessAsUserA")
        return reinterpret_cast<void*>(create_process_as_user<system_create_as_user_a, char, STARTUPINFOA>);
    if (name == "CreateProcessAsUserW")
        return reinterpret_cast<void*>(create_process_as_user<system_create_as_user_w, wchar_t, STARTUPINFOW>);
    if (name == "CreateProcessWithLogonW") return reinterpret_cast<void*>(create_with_logon);
    if (name == "CreateProcessWithTokenW") return reinterpret_cast<void*>(create_with_token);
    if (name == "CreateProcessInternalW" && create_process_internal)
        return reinterpret_cast<void*>(create_process_internally);
    return nullptr;
}

}  // namespace sharecheck
