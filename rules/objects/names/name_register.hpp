// For --distinct-names: who was handed each name in the whole process, so that no name goes to two owners.
// The process's lock guards it.
#pragma once

#include <deque>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "rules/objects/names/object.hpp"

namespace sharecheck {

// Who was handed a name, and what has become of its object. `deleted` is the call that ended it.
struct NameClaim : Object {
    using Object::Object;
    enum Fate : std::uint8_t { spare, live, freed, context_ended, group_ended };

    Fate fate = spare;
    bool is_shared = false;  // With the whole group.
    GroupId group{};
    Site made_current;  // The bind of its creator.
};

// Names that the driver has generated for one table, and that the program has yet to be handed.
struct SpareNames {
    Function function = no_function;
    Word variant = 0;            // A texture's target or a shader's stage.
    std::size_t handed_out = 0;  // By this function, spare or not.
    std::deque<Word> names;
    std::function<void(std::span<const Word>)> give_back;
};

// A program may make up the numbers of most kinds, or at least delete numbers that it has made up.
constexpr bool can_be_chosen(Kind kind) { return kind != Kind::program && kind != Kind::shader && kind != Kind::sync; }

class NameRegister {
public:
    // Whether `count` names from `first` may be handed out.
    bool is_free(Kind kind, Word first, Word count) const;
    const NameClaim* find(Kind kind, Word name) const;
    NameClaim* find(Kind kind, Word name);

    // Spares lengthen everybody else's search, so a process may have only so many.
    std::size_t room_for_spares(Kind kind) const;
    // Keeps a free name from everybody else.
    void set_aside(Kind kind, Word name);
    // Takes the names from `first` on out of `spares`, since the program has defined or deleted them by itself.
    void drop_spares(Kind kind, std::vector<SpareNames>& spares, Word first = 0, Word count = ~Word{0});
    // For a name that is free or set aside.
    NameClaim& hand_out(Kind kind, Word name);
    // The name becomes free again after a while.
    void retire(const Object& object, NameClaim::Fate fate, const Site& site);

    // Whether the program is likely to have made this number up.
    bool looks_chosen(Kind kind, Word name) const;
    void note_chosen(Kind kind, Word name);

    // False once a name of this kind has been handed out that was not free.
    bool is_distinct(Kind kind) const { return of(kind).is_distinct; }
    void give_up(Kind kind) { of(kind).is_distinct = false; }

private:
    struct Retired {
        Word name;
        std::uint64_t free_from;  // In names handed out.
    };
    struct OfKind {
        std::unordered_map<Word, NameClaim> claims;
        std::deque<Retired> retired;
        std::uint64_t handed_out = 0, live = 0, most_live = 0;
        std::size_t spares = 0;
        std::vector<bool> chosen_blocks;
        bool is_distinct = true;
    };

    OfKind& of(Kind kind) { return kinds_[number(table_kind(kind))]; }
    const OfKind& of(Kind kind) const { return kinds_[number(table_kind(kind))]; }
    bool is_near_chosen(Kind kind, Word name) const;

    std::array<OfKind, number(Kind::shader)> kinds_;
};

}  // namespace sharecheck
