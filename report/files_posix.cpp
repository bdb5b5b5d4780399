#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <climits>
#include <optional>
#include <system_error>

#include "report/files.hpp"

namespace sharecheck {
namespace {

[[noreturn]] void fail(const char* verb, const std::string& path, int error = errno) {
    throw std::system_error(error, std::generic_category(), std::string("cannot ") + verb + ' ' + path);
}

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0) close(number_);
    }
    int get() const { return number_; }

private:
    int number_;
};

struct Destination {
    std::string path;               // With no symbolic link as its last part.
    std::optional<int> descriptor;  // For /dev/stdout and its like: opening them anew would lose the position.
    std::optional<mode_t> mode;     // When it exists.

    std::string folder() const { return path.substr(0, path.rfind('/') + 1); }
    // A file may be writable in a folder that is not.
    bool in_place() const { return mode && (!S_ISREG(*mode) || access((folder() + '.').c_str(), W_OK) != 0); }
};

std::optional<int> descriptor_named(std::string_view path) {
    for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
        int number = 0;
        const char* end = path.data() + path.size();
        if (path.size() > folder.size() && path.starts_with(folder) &&
            std::from_chars(path.data() + folder.size(), end, number).ptr == end)
            return number;
    }
    return std::nullopt;
}

Destination resolve(const std::string& path) {
    constexpr int most_links = 40;
    Destination destination{path};
    for (int links = 0; links < most_links; ++links) {
        destination.descriptor = descriptor_named(destination.path);
        if (destination.descriptor) return destination;
        struct stat status {};
        if (lstat(destination.path.c_str(), &status) != 0) {
            if (errno != ENOENT) fail("write", path);
            return destination;
        }
        if (S_ISDIR(status.st_mode)) fail("write", path, EISDIR);
        if (!S_ISLNK(status.st_mode)) {
            destination.mode = status.st_mode;
            return destination;
        }
        std::string target(PATH_MAX, '\0');
        const ssize_t length = readlink(destination.path.c_str(), target.data(), target.size());
        if (length < 0) fail("write", path);
        target.resize(length);
        destination.path = target.starts_with('/') ? target : destination.folder() + target;
    }
    fail("write", path, ELOOP);
}

bool write_piece(int descriptor, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = write(descriptor, content.data(), content.size());
        if (written >= 0) {
            content.remove_prefix(written);
        } else if (errno == EAGAIN) {  // The program may have made a pipe that it shares with us non-blocking.
            pollfd ready{descriptor, POLLOUT, 0};
            poll(&ready, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

// Leaves the cause of a failure in errno.
bool write_all(int descriptor, const Content& content) {
    int error = 0;
    content([&](std::string_view piece) {
        if (error == 0 && !write_piece(descriptor, piece)) error = errno;
    });
    if (error != 0) errno = error;
    return error == 0;
}

// Not mkstemp, whose files ignore the umask. The name is short, so that it fits wherever the final one does.
int create_beside(const Destination& destination, std::string& name) {
    for (unsigned attempt = 0;; ++attempt) {
        name = destination.folder() + ".sharecheck-" + std::to_string(getpid()) + '-' + std::to_string(attempt);
        const int descriptor = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
}

}  // namespace

void overwrite_file(const std::string& path, const Content& content) {
    const Descriptor file(open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC | O_NOCTTY));
    if (file.get() < 0 || !write_all(file.get(), content)) fail("write", path);
}

void remove_file(const std::string& path) { unlink(path.c_str()); }

void write_atomically(const std::string& path, const Content& content) {
    const Destination destination = resolve(path);
    if (destination.descriptor) {
        if (!write_all(*destination.descriptor, content)) fail("write", path);
        return;
    }
    if (destination.in_place()) return overwrite_file(path, content);
    std::string temporary;
    const Descriptor file(create_beside(destination, temporary));
    if (file.get() < 0) fail("write", path);
    if (destination.mode) fchmod(file.get(), *destination.mode & 0777);
    if (write_all(file.get(), content) && rename(temporary.c_str(), destination.path.c_str()) == 0) return;
    const int error = errno;
    unlink(temporary.c_str());
    fail("write", path, error);
}

bool is_special_file(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
}

void check_writable(const std::string& path) {
    const Destination destination = resolve(path);
    if (destination.descriptor) {
        const int flags = fcntl(*destination.descriptor, F_GETFL);
        if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) fail("write", path, EBADF);
        return;
    }
    // Opening a FIFO to try it would end its reader's input.
    if (destination.mode && access(destination.path.c_str(), W_OK) != 0) fail("write", path);
    if (destination.in_place()) return;
    std::string temporary;
    const Descriptor file(create_beside(destination, temporary));
    if (file.get() < 0) fail("write", path);
    unlink(temporary.c_str());
}

std::string read_file(const std::string& path, std::size_t enough) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (file.get() < 0) fail("read", path);
    std::string content;
    std::array<char, 16384> block{};
    for (;;) {
        if (content.size() >= enough) return content;
        const ssize_t length = ::read(file.get(), block.data(), block.size());
        if (length == 0) return content;
        if (length > 0)
            content.append(block.data(), length);
        else if (errno != EINTR)
            fail("read", path);
    }
}

}  // namespace sharecheck
