#include "tools/launch/elf_program.hpp"

#include <gelf.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <sstream>

namespace sharecheck {
namespace {

bool has_interpreter(Elf* elf) {
    GElf_Phdr segment;
    for (int index = 0; gelf_getphdr(elf, index, &segment); ++index)
        if (segment.p_type == PT_INTERP) return true;
    return false;
}

bool imports(Elf* elf, std::string_view prefix) {
    GElf_Shdr header;
    for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf, section));) {
        if (!gelf_getshdr(section, &header) || header.sh_type != SHT_DYNSYM) continue;
        GElf_Sym symbol;
        for (int index = 0; gelf_getsym(elf_getdata(section, nullptr), index, &symbol); ++index)
            if (const char* name = elf_strptr(elf, header.sh_link, symbol.st_name);
                name && std::string_view(name).starts_with(prefix))
                return true;
    }
    return false;
}

bool changes_privileges(const std::string& path) {
    struct stat file {};
    if (stat(path.c_str(), &file) != 0) return false;
    return ((file.st_mode & S_ISUID) && file.st_uid != getuid()) ||
           ((file.st_mode & S_ISGID) && file.st_gid != getgid()) ||
           (getuid() != 0 && getxattr(path.c_str(), "security.capability", nullptr, 0) > 0);
}

std::string interpreter_of(const std::string& path) {
    std::ifstream file(path);
    std::string interpreter;
    if (file.get() == '#' && file.get() == '!') file >> interpreter;
    return interpreter;
}

}  // namespace

std::string find_program(const std::string& name) {
    if (name.find('/') != std::string::npos) return name;
    const char* path = std::getenv("PATH");
    std::istringstream folders(path ? path : "/bin:/usr/bin");
    for (std::string folder; std::getline(folders, folder, ':');)
        if (std::string file = (folder.empty() ? "." : folder) + "/" + name; access(file.c_str(), X_OK) == 0)
            return file;
    return {};
}

ElfProgram inspect_program(const std::string& path) {
    const std::string interpreter = interpreter_of(path);
    const std::string& binary = interpreter.empty() ? path : interpreter;
    if (changes_privileges(binary))
        return {binary + " is setuid, setgid or has capabilities, so the loader ignores LD_PRELOAD"};

    elf_version(EV_CURRENT);
    const std::unique_ptr<FILE, decltype(&std::fclose)> file(std::fopen(binary.c_str(), "rbe"), std::fclose);
    const std::unique_ptr<Elf, decltype(&elf_end)> elf(
        file ? elf_begin(fileno(file.get()), ELF_C_READ, nullptr) : nullptr, elf_end);
    GElf_Ehdr header;
    if (!elf || !gelf_getehdr(elf.get(), &header)) return {};
    if (header.e_machine != EM_X86_64 || header.e_ident[EI_CLASS] != ELFCLASS64)
        return {binary + " is built for another architecture" +
                (header.e_ident[EI_CLASS] == ELFCLASS32 ? " (32-bit)" : "") + ", and the layer is for x86-64"};
    if (!has_interpreter(elf.get())) return {binary + " is statically linked"};
    return {.imports_egl = imports(elf.get(), "egl"), .imports_glx = imports(elf.get(), "glX")};
}

}  // namespace sharecheck
