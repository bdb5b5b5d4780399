#include "session/executable.hpp"

#include <elf.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>

#include "session/file.hpp"
#include "session/variables.hpp"

namespace sharecheck::session {
namespace {

bool changes_privileges(const char* path, const struct stat& file) {
    return ((file.st_mode & S_ISUID) && file.st_uid != getuid()) ||
           ((file.st_mode & S_ISGID) && file.st_gid != getgid()) ||
           (getuid() != 0 && getxattr(path, "security.capability", nullptr, 0) > 0);
}

Obstacle read_binary(int file, const Elf64_Ehdr& header, char (&loader)[256]) {
    if (header.e_ident[EI_CLASS] == ELFCLASS32) return Obstacle::is_32_bit;
    if (header.e_machine != EM_X86_64) return Obstacle::is_foreign;
    for (std::size_t index = 0; index < header.e_phnum; ++index) {
        Elf64_Phdr segment{};
        const auto offset = static_cast<off_t>(header.e_phoff + index * header.e_phentsize);
        if (pread(file, &segment, sizeof segment, offset) != sizeof segment) return Obstacle::unknown;
        if (segment.p_type != PT_INTERP) continue;
        const std::size_t length = std::min<std::size_t>(segment.p_filesz, sizeof loader - 1);
        if (pread(file, loader, length, static_cast<off_t>(segment.p_offset)) < 0) return Obstacle::unknown;
        return std::strstr(loader, "ld-musl") ? Obstacle::other_libc : Obstacle::unknown;
    }
    return Obstacle::is_static;
}

}  // namespace

const char* search_path(const char* name, Path& room) {
    if (std::strchr(name, '/')) return name;
    const char* listed = std::getenv("PATH");
    const std::size_t length = std::strlen(name);
    for (std::string_view folders = listed ? listed : "/bin:/usr/bin"; !folders.empty();) {
        std::string_view folder = take_item(folders, ":");
        if (folder.empty()) folder = ".";
        if (folder.size() + length + 2 > room.size()) continue;
        room[folder.copy(room.data(), folder.size())] = '/';
        std::memcpy(&room[folder.size() + 1], name, length + 1);
        struct stat file {};
        if (stat(room.data(), &file) == 0 && S_ISREG(file.st_mode) && access(room.data(), X_OK) == 0)
            return room.data();
    }
    return nullptr;
}

Executable::Executable(const char* path) {
    constexpr int most_interpreters = 5;
    for (int depth = 0; path && depth < most_interpreters; ++depth, path = interpreter) {
        struct stat status {};
        if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) return;
        const File file(open(path, O_RDONLY | O_CLOEXEC));
        const int descriptor = static_cast<int>(file.handle());
        char start[sizeof interpreter] = {};
        const bool readable = file && read(descriptor, start, sizeof start - 1) > 0;
        if (std::string_view line = start; line.starts_with("#!")) {
            line.remove_prefix(std::min(line.find_first_not_of(" \t", 2), line.size()));
            interpreter[take_item(line, " \t\n").copy(interpreter, sizeof interpreter - 1)] = '\0';
            continue;
        }
        Elf64_Ehdr header{};
        std::memcpy(&header, start, sizeof header);
        if (changes_privileges(path, status))
            obstacle = Obstacle::privileged;
        else if (readable && std::memcmp(header.e_ident, ELFMAG, SELFMAG) == 0)
            obstacle = read_binary(descriptor, header, loader);
        return;
    }
}

}  // namespace sharecheck::session
