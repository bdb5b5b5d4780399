// For --distinct-names: asks the driver again until it gives names that nobody in the process has had.
//
// The names that are passed over go back to the driver before the program's call returns, so glIsTexture and its kin
// still deny them. A driver that always gives the lowest unused name would offer all of them again at each call. From
// such a driver a few good names are taken ahead, and kept as spares.
//
// For the thread that has the context current, with no lock held.
#pragma once

#include "rules/objects/state/gl_state.hpp"

namespace sharecheck {

// One generating function of the driver, with the program's arguments.
class NameSource {
public:
    // Gives at least one name and at most `count`, or none when the driver refuses.
    virtual std::vector<Word> generate(std::size_t count) = 0;
    // What deletes its names. Empty when the driver's function for that cannot be found.
    virtual std::function<void(std::span<const Word>)> find_deleter() = 0;
    // Where generate() compiles a program: the name of an empty one. Otherwise, or on failure, 0.
    virtual Word generate_stand_in() { return 0; }

    Kind kind = Kind::texture;
    Word variant = 0;  // See SpareNames.
    Word width = 1;    // Of a range of display lists, for which the name is the first.
    bool can_work_ahead = true;

protected:
    ~NameSource() = default;
};

// False for a call that must reach the driver as it is.
bool can_make_distinct(const GlState& state, Kind kind, Word width);
// Gives `count` names, or none when the driver refuses.
std::vector<Word> generate_distinct(const GlCall& call, NameSource& source, std::size_t count);
// Before the context stops being current, or shares: wglShareLists refuses a context that owns any object.
void give_back_lone_spares(GlState& state);

}  // namespace sharecheck
