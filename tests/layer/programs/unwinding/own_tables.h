/* Lets a test damage the unwind tables of a loaded module. */
#pragma once

#include <link.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* From .eh_frame_hdr to the end of its segment, which takes in .eh_frame. */
struct WritableTables {
    uintptr_t code;
    unsigned char* bytes;
    size_t size;
};

static inline int find_tables(struct dl_phdr_info* module, size_t info_size, void* data) {
    struct WritableTables* tables = (struct WritableTables*)data;
    uintptr_t header = 0, end = 0;
    int holds_code = 0;
    (void)info_size;
    for (int index = 0; index < module->dlpi_phnum; ++index)
        if (module->dlpi_phdr[index].p_type == PT_GNU_EH_FRAME)
            header = module->dlpi_addr + module->dlpi_phdr[index].p_vaddr;
    for (int index = 0; index < module->dlpi_phnum; ++index) {
        const ElfW(Phdr)* segment = &module->dlpi_phdr[index];
        const uintptr_t begin = module->dlpi_addr + segment->p_vaddr;
        if (segment->p_type != PT_LOAD) continue;
        if (tables->code - begin < segment->p_memsz) holds_code = 1;
        if (header - begin < segment->p_memsz) end = begin + segment->p_memsz;
    }
    tables->bytes = (unsigned char*)header;
    tables->size = end - header;
    return holds_code;
}

static inline void protect_tables(struct WritableTables tables, int protection) {
    const size_t into_page = (uintptr_t)tables.bytes % 4096;
    if (mprotect(tables.bytes - into_page, into_page + tables.size, protection) != 0) exit(3);
}

static inline struct WritableTables writable_tables_of(uintptr_t code) {
    struct WritableTables tables = {.code = code};
    if (!dl_iterate_phdr(find_tables, &tables)) exit(3);
    protect_tables(tables, PROT_READ | PROT_WRITE);
    return tables;
}
