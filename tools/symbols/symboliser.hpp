// Turns module offsets into functions, files and lines, from the files on disk. One thread at a time.
#pragma once

#include <memory>

#include "rules/record.hpp"

namespace sharecheck {

class Symboliser {
public:
    Symboliser();
    ~Symboliser();

    // Fills in every stack of the violation; an inlined call becomes a frame of its own. Frames that have a function
    // already stay as they are, and so do those whose module is gone or has another build id.
    void symbolise(Violation& violation);

private:
    struct Modules;
    std::unique_ptr<Modules> modules_;
};

}  // namespace sharecheck
