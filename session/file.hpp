// A session's file while it is open. Each operating system implements it. Nothing here throws or raises a signal.
#pragma once

#include <cstdint>
#include <system_error>
#include <utility>

#include "session/control.hpp"

namespace sharecheck::session {

// On Linux, a descriptor that stands in for a path which a process cannot see lies in this range, far from those that
// programs use. The command keeps its session's there too.
inline constexpr int first_carried = 1000, carried_count = 16;

class File {
public:
    File() = default;
    // Takes over a descriptor or a HANDLE. -1 stands for none.
    explicit File(std::intptr_t handle) : handle_(handle) {}
    File(File&& other) noexcept : handle_(std::exchange(other.handle_, -1)) {}
    ~File();

    static File open(const char* path);
    // For the command. The file may be opened by any user who can reach it.
    static File create(const char* path);
    // Why the latest of these, or map, has failed on this thread.
    static std::error_code last_error();

    explicit operator bool() const { return handle_ != -1; }
    std::intptr_t handle() const { return handle_; }
    // False for any other file, and for a session of another build.
    bool is_session(std::uint64_t id) const;

    // Shared and writable; null on failure. With `reserve` the file grows, and a full disk cannot stop a store.
    void* map(std::uint32_t segment, bool reserve) const;
    static void unmap(void* segment);

    // Marks a segment as being written, for as long as this process keeps it mapped and does not replace itself.
    // It may use up the File.
    bool hold(std::uint32_t segment);
    bool is_held(std::uint32_t segment) const;

private:
    std::intptr_t handle_ = -1;
};

}  // namespace sharecheck::session
