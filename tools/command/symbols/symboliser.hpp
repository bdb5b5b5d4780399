// Turns module offsets into functions, files and lines, from files on disk or on a server that the user
// named. One thread at a time.
#pragma once

#include <functional>
#include <memory>

#include "rules/record.hpp"
#include "tools/command/symbols/options.hpp"

namespace sharecheck {

class Symboliser {
public:
    // Throws std::runtime_error for options that cannot be followed.
    explicit Symboliser(const SymbolOptions& options);
    ~Symboliser();

    // Has this called now and then during a download. It must not use the symboliser.
    void while_waiting(const std::function<void()>& work);

    // Fills in every stack of the violation; an inlined call becomes a frame of its own. Frames that have a function
    // or a language stay as they are, and so do those whose module is not found with its build id.
    void symbolise(Violation& violation);

    // A line of text for each module that these findings blame with no source line, which says how to get one.
    std::string advice_for(const std::vector<const Violation*>& findings) const;

private:
    struct Modules;
    std::unique_ptr<Modules> modules_;
};

}  // namespace sharecheck
