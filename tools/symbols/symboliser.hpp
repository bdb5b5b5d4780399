// Turns module offsets into functions, files and lines, from the files on disk. One thread at a time.
#pragma once

#include <memory>

#include "rules/record.hpp"
#include "tools/symbols/options.hpp"

namespace sharecheck {

class Symboliser {
public:
    // Throws std::runtime_error for options that cannot be followed.
    explicit Symboliser(const SymbolOptions& options);
    ~Symboliser();

    // Fills in every stack of the violation; an inlined call becomes a frame of its own. Frames that have a function
    // already stay as they are, and so do those whose module is gone or has another build id.
    void symbolise(Violation& violation);

    // A line of text for each module that these findings blame with no source line, which says how to get one.
    std::string advice_for(const std::vector<const Violation*>& findings) const;

private:
    struct Modules;
    std::unique_ptr<Modules> modules_;
};

}  // namespace sharecheck
