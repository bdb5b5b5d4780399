#include <fmt/format.h>
#include <windows.h>

#include "report/files.hpp"
#include "session/windows/injection.hpp"
#include "tools/command/doctor/machine.hpp"
#include "tools/command/launch/session.hpp"

namespace sharecheck::doctor {
namespace {

template <class Function>
Function find_in_ntdll(const char* name) {
    return reinterpret_cast<Function>(reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), name)));
}

// GetVersionEx tells a program with no manifest that it runs on Windows 8.
std::string windows_version() {
    OSVERSIONINFOW version{.dwOSVersionInfoSize = sizeof version};
    if (const auto get = find_in_ntdll<LONG(NTAPI*)(OSVERSIONINFOW*)>("RtlGetVersion")) get(&version);
    const std::string windows =
        fmt::format("Windows {}.{} build {}", version.dwMajorVersion, version.dwMinorVersion, version.dwBuildNumber);
    const auto wine_version = find_in_ntdll<const char* (*)()>("wine_get_version");
    return wine_version ? fmt::format("Wine {}, as {}", wine_version(), windows) : windows;
}

std::string processor() {
    const std::uint16_t machine = machine_facts(GetCurrentProcess()).native;
    const char* family = machine == pe_machine::x86 ? "x86" : machine == pe_machine::x64 ? "x64" : "ARM64";
    wchar_t model[128] = {};
    DWORD size = sizeof model;
    const bool has_model = RegGetValueW(HKEY_LOCAL_MACHINE, LR"(HARDWARE\DESCRIPTION\System\CentralProcessor\0)",
                                        L"ProcessorNameString", RRF_RT_REG_SZ, nullptr, model, &size) == ERROR_SUCCESS;
    return family + (has_model ? ", " + to_utf8(model) : "");
}

// Windows often spells TEMP so, with a part of the user's name.
std::string short_form(const std::string& path) {
    wchar_t shorter[MAX_PATH] = {};
    const DWORD length = GetShortPathNameW(to_wide(path).c_str(), shorter, MAX_PATH);
    return length < MAX_PATH ? to_utf8({shorter, length}) : "";
}

}  // namespace

std::vector<MachineFact> describe_machine() {
    const char* session = GetSystemMetrics(SM_REMOTESESSION) ? "remote" : "local";
    return {{"system", windows_version()}, {"processor", processor()}, {"desktop", session}};
}

Identity find_identity() {
    const std::string profile = environment_variable("USERPROFILE");
    // Wine gives the Linux home folder as \??\Z:\home\name.
    std::string linux_home = environment_variable("WINEHOMEDIR");
    if (linux_home.starts_with(R"(\??\)")) linux_home.erase(0, 4);
    return {{profile, short_form(profile), linux_home}, {environment_variable("USERNAME")}};
}

}  // namespace sharecheck::doctor
