#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "session/file.hpp"

namespace sharecheck::session {
namespace {

off_t offset_of(std::uint32_t segment) { return static_cast<off_t>(segment * segment_size); }

// The lock belongs to the open file, which a mapping keeps alive.
struct flock lock_on(std::uint32_t segment, short type) {
    return {.l_type = type, .l_whence = SEEK_SET, .l_start = offset_of(segment), .l_len = 1};
}

// Growing a file past the process's limit would raise SIGXFSZ.
bool may_grow_to(off_t size) {
    rlimit limit{};
    errno = EFBIG;
    return getrlimit(RLIMIT_FSIZE, &limit) != 0 || static_cast<rlim_t>(size) <= limit.rlim_cur;
}

}  // namespace

File::~File() {
    if (*this) close(static_cast<int>(handle_));
}

File File::open(const char* path) { return File(::open(path, O_RDWR | O_CLOEXEC | O_NOCTTY)); }

File File::create(const char* path) {
    const File file(::open(path, O_RDWR | O_CLOEXEC | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR));
    if (!file) return {};
    const int descriptor = static_cast<int>(file.handle_);
    fchmod(descriptor, DEFFILEMODE);
    const int carried = fcntl(descriptor, F_DUPFD_CLOEXEC, first_carried);
    return File(carried >= 0 ? carried : fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
}

std::error_code File::last_error() { return {errno, std::generic_category()}; }

bool File::is_session(std::uint64_t id) const {
    std::uint64_t start[2] = {};
    return *this && pread(static_cast<int>(handle_), start, sizeof start, 0) == sizeof start && start[0] == layout &&
           start[1] == id;
}

void* File::map(std::uint32_t segment, bool reserve) const {
    const int descriptor = static_cast<int>(handle_);
    const off_t start = offset_of(segment), size = segment_size;
    struct stat status {};
    // Touching a page that lies beyond the file, or has no room on the disk, would raise SIGBUS.
    const bool exists = reserve ? may_grow_to(start + size) && (errno = posix_fallocate(descriptor, start, size)) == 0
                                : fstat(descriptor, &status) == 0 && status.st_size >= start + size;
    void* mapping = exists ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, start) : MAP_FAILED;
    return mapping == MAP_FAILED ? nullptr : mapping;
}

void File::unmap(void* segment) { munmap(segment, segment_size); }

bool File::hold(std::uint32_t segment) {
    struct flock lock = lock_on(segment, F_RDLCK);
    return fcntl(static_cast<int>(handle_), F_OFD_SETLK, &lock) == 0;
}

bool File::is_held(std::uint32_t segment) const {
    struct flock lock = lock_on(segment, F_WRLCK);
    return fcntl(static_cast<int>(handle_), F_OFD_GETLK, &lock) != 0 || lock.l_type != F_UNLCK;
}

}  // namespace sharecheck::session
