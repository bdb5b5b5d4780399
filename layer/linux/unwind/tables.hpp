// Finds the unwind tables of the module at an address, and keeps them mapped while they are read. Any thread.
#pragma once

#include <link.h>

#include <span>

#include "layer/linux/unwind/reader.hpp"

namespace sharecheck::unwind {

class Tables {
public:
    // Those of an address outside every module.
    explicit Tables(Memory& memory) : memory_(&memory) {}
    Tables(Memory& memory, std::uintptr_t bias, std::span<const ElfW(Phdr)> segments);

    // The address of .eh_frame_hdr, or 0.
    std::uintptr_t header() const { return header_; }
    // Reads up to the end of the readable segment that holds the address. With no such segment, it has failed.
    Reader read_from(std::uintptr_t address) const;

private:
    Memory* memory_;
    std::uintptr_t bias_ = 0, header_ = 0;
    std::span<const ElfW(Phdr)> segments_;
};

class TablesVisitor {
public:
    // Without `may_keep` the module may be about to go, and what the tables say must not be cached.
    virtual void visit(const Tables& tables, bool may_keep) = 0;

protected:
    ~TablesVisitor() = default;
};

// Calls the visitor once. It takes the loader's lock only during a dlclose, or if glibc is older than 2.35.
void visit_tables(std::uintptr_t address, Memory& memory, TablesVisitor& visitor);

// Gives a number that changes when an address may have come to mean other code. It takes no lock, and serves one walk.
class CodeVersions {
public:
    std::uint64_t at(std::uintptr_t address) {
        if (address - begin_ >= size_) look_up(address);
        return version_;
    }

private:
    void look_up(std::uintptr_t address);

    std::uintptr_t begin_ = 0, size_ = 0;
    std::uint64_t version_ = 0;
};

// Spans a dlclose.
class Unloading {
public:
    Unloading();
    Unloading(const Unloading&) = delete;
    ~Unloading();
};

}  // namespace sharecheck::unwind
