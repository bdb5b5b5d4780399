#include "tools/command/launch/elf_program.hpp"

#include <fcntl.h>
#include <gelf.h>

#include <memory>

#include "session/executable.hpp"
#include "session/file.hpp"

namespace sharecheck {

std::string find_program(const std::string& name) {
    session::Path room;
    const char* found = session::search_path(name.c_str(), room);
    return found ? found : "";
}

bool imports(const std::string& binary, std::string_view prefix) {
    elf_version(EV_CURRENT);
    const session::File file(open(binary.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    const std::unique_ptr<Elf, int (*)(Elf*)> elf(elf_begin(static_cast<int>(file.handle()), ELF_C_READ, nullptr),
                                                  elf_end);
    GElf_Shdr header;
    for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf.get(), section));) {
        if (!gelf_getshdr(section, &header) || header.sh_type != SHT_DYNSYM) continue;
        GElf_Sym symbol;
        for (int index = 0; gelf_getsym(elf_getdata(section, nullptr), index, &symbol); ++index)
            if (const char* name = elf_strptr(elf.get(), header.sh_link, symbol.st_name);
                name && std::string_view(name).starts_with(prefix))
                return true;
    }
    return false;
}

}  // namespace sharecheck
