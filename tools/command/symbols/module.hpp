// What the symboliser needs from a program or a library of either system. One thread at a time.
#pragma once

#include <string>

#include "rules/record.hpp"

namespace sharecheck {

// Why a module gives no source lines, as far as its files show.
struct Lack {
    enum class Kind {
        debug_information,  // It was built without, or stripped.
        module,             // No file of its name can be read.
        same_build,         // The file of its name is of another build.
        debug_file,         // It names a debug file that is not there.
        pdb,                // It names a PDB that is not there, or that this system cannot read.
    };
    Kind kind = Kind::debug_information;
    std::string file = {};  // The name of that debug file or PDB.
};

class Module {
public:
    virtual ~Module() = default;

    // The frames that one return address stands for, innermost first; at least the raw frame itself.
    virtual Stack resolve(const Frame& raw, std::uint64_t offset) = 0;
    // For a call in the code that the system starts the program at. False if that is not known.
    virtual bool is_at_entry_point(std::uint64_t) { return false; }

    const Lack& lack() const { return lack_; }

protected:
    Lack lack_;
};

}  // namespace sharecheck
