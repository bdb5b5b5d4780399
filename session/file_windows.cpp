#include <windows.h>

#include "report/files.hpp"
#include "session/file.hpp"

namespace sharecheck::session {
namespace {

HANDLE native(std::intptr_t handle) { return reinterpret_cast<HANDLE>(handle); }

File open_as(const char* path, DWORD disposition) {
    return File(reinterpret_cast<std::intptr_t>(CreateFileW(to_wide(path).c_str(), GENERIC_READ | GENERIC_WRITE,
                                                            FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                                            nullptr, disposition, FILE_ATTRIBUTE_TEMPORARY, nullptr)));
}

// A lock bars others from reading, so it lies far beyond the file's end.
constexpr DWORD locks_high_part = 1 << 16;

}  // namespace

File::~File() {
    if (*this) CloseHandle(native(handle_));
}

File File::open(const char* path) { return open_as(path, OPEN_EXISTING); }
File File::create(const char* path) { return open_as(path, CREATE_NEW); }

std::error_code File::last_error() { return {static_cast<int>(GetLastError()), std::system_category()}; }

bool File::is_session(std::uint64_t id) const {
    // Through a view, since ReadFile need not see what was stored to one.
    void* segment = *this ? map(0, false) : nullptr;
    if (!segment) return false;
    const bool matches = static_cast<Control*>(segment)->layout == layout && static_cast<Control*>(segment)->id == id;
    unmap(segment);
    return matches;
}

void* File::map(std::uint32_t segment, bool reserve) const {
    // A mapping that is larger than its file makes the file grow, and fails if the disk has no room.
    const ULARGE_INTEGER start{.QuadPart = segment * segment_size};
    const ULARGE_INTEGER end{.QuadPart = reserve ? start.QuadPart + segment_size : 0};
    HANDLE mapping = CreateFileMappingW(native(handle_), nullptr, PAGE_READWRITE, end.HighPart, end.LowPart, nullptr);
    if (!mapping) return nullptr;
    void* view = MapViewOfFile(mapping, FILE_MAP_WRITE, start.HighPart, start.LowPart, segment_size);
    CloseHandle(mapping);
    return view;
}

void File::unmap(void* segment) { UnmapViewOfFile(segment); }

// The lock lasts while the handle is open, so it is never closed.
bool File::hold(std::uint32_t segment) {
    return LockFile(native(std::exchange(handle_, -1)), segment, locks_high_part, 1, 0) != FALSE;
}

bool File::is_held(std::uint32_t segment) const {
    return !LockFile(native(handle_), segment, locks_high_part, 1, 0) ||
           !UnlockFile(native(handle_), segment, locks_high_part, 1, 0);
}

}  // namespace sharecheck::session
