#include "rules/objects/names/name_register.hpp"

#include <algorithm>
#include <utility>

namespace sharecheck {
namespace {

// Programs that choose their own numbers start low or at a round one, and go on from there. Handing out none of those
// is what lets a finding tell a generated name from a chosen one.
constexpr Word lowest_handed_out = 601;
constexpr Word chosen_block = 64, highest_chosen = 1 << 22;
constexpr std::size_t most_spares = 4096;

bool is_round(Word name) { return name % 100 == 0 || name % 111 == 0 || name % 256 == 0 || name % 1000 == 1; }

// How many names are handed out before a deleted one is again. A re-created context must be able to make all its
// objects anew in that time. A fence cannot be made ahead, so each new one pays for all that are waiting.
std::uint64_t waiting_time(Kind kind, std::uint64_t most_live) { return kind == Kind::sync ? 64 : 4096 + most_live; }

}  // namespace

bool NameRegister::is_free(Kind kind, Word first, Word count) const {
    if (can_be_chosen(kind) && (first < lowest_handed_out || is_round(first))) return false;
    for (Word name = first; name - first < count; ++name)
        if (find(kind, name) || is_near_chosen(kind, name)) return false;
    return true;
}

const NameClaim* NameRegister::find(Kind kind, Word name) const {
    const auto found = of(kind).claims.find(name);
    return found == of(kind).claims.end() ? nullptr : &found->second;
}

NameClaim* NameRegister::find(Kind kind, Word name) {
    return const_cast<NameClaim*>(std::as_const(*this).find(kind, name));
}

std::size_t NameRegister::room_for_spares(Kind kind) const { return most_spares - of(kind).spares; }

void NameRegister::set_aside(Kind kind, Word name) {
    of(kind).claims.try_emplace(name, kind);
    ++of(kind).spares;
}

void NameRegister::drop_spares(Kind kind, std::vector<SpareNames>& spares, Word first, Word count) {
    for (SpareNames& each : spares)
        of(kind).spares -=
            std::erase_if(each.names, [&](Word name) { return name - first < count && of(kind).claims.erase(name); });
}

NameClaim& NameRegister::hand_out(Kind kind, Word name) {
    OfKind& names = of(kind);
    ++names.handed_out;
    names.most_live = std::max(names.most_live, ++names.live);
    for (; !names.retired.empty() && names.retired.front().free_from < names.handed_out; names.retired.pop_front())
        names.claims.erase(names.retired.front().name);
    const auto [place, is_new] = names.claims.try_emplace(name, kind);
    names.spares -= !is_new;
    NameClaim& claim = place->second;
    claim.name = name;
    claim.generated = true;
    claim.fate = NameClaim::live;
    claim.is_shared = !is_per_context(kind);
    return claim;
}

void NameRegister::retire(const Object& object, NameClaim::Fate fate, const Site& site) {
    NameClaim* claim = object.generated && is_distinct(object.kind) ? find(object.kind, object.name) : nullptr;
    if (!claim || claim->fate != NameClaim::live) return;
    claim->fate = fate;
    claim->deleted = site;
    OfKind& names = of(object.kind);
    --names.live;
    names.retired.push_back({object.name, names.handed_out + waiting_time(object.kind, names.most_live)});
}

bool NameRegister::is_near_chosen(Kind kind, Word name) const {
    const std::vector<bool>& blocks = of(kind).chosen_blocks;
    return name / chosen_block < blocks.size() && blocks[static_cast<std::size_t>(name / chosen_block)];
}

bool NameRegister::looks_chosen(Kind kind, Word name) const {
    return can_be_chosen(kind) && (is_round(name) || is_near_chosen(kind, name));
}

void NameRegister::note_chosen(Kind kind, Word name) {
    if (!can_be_chosen(kind) || name >= highest_chosen) return;
    std::vector<bool>& blocks = of(kind).chosen_blocks;
    const auto block = static_cast<std::size_t>(name / chosen_block);
    blocks.resize(std::max(blocks.size(), block + 2));
    blocks[block - (block > 0)] = blocks[block] = blocks[block + 1] = true;
}

}  // namespace sharecheck
