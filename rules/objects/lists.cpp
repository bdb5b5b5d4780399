#include "rules/objects/lists.hpp"

#include <algorithm>
#include <cstring>

#include "rules/objects/draws.hpp"
#include "rules/objects/names.hpp"

namespace sharecheck {
namespace {

constexpr unsigned deepest_nesting = 64;
// Lists that call each other can stand for any number of steps.
constexpr unsigned steps_per_call = 1 << 22;
constexpr Word most_lists_per_call = 1 << 20;

void give_up(GlState& state, const char* reason) {
    if (!state.group->has_missed_calls)
        state.checker.sink().unchecked(std::string(reason) + ", so the object rules are off for its share group");
    state.group->has_missed_calls = true;
}

Object& define(GlState& state, const Site& site, Word name, std::shared_ptr<const ListSteps> steps) {
    NameTable& lists = state.names(Kind::list);
    Object* list = lists.find_live(name);
    if (!list) list = &create_object(state, lists, Kind::list, name, site);
    list->created = site;
    if (steps || list->details) list->more().steps = std::move(steps);
    list->revision = list->revision + 1;
    return *list;
}

void execute(const GlCall& call, const Object& list) {
    GlState& state = call.state;
    if (state.list_depth == deepest_nesting) return;
    if (state.list_depth == 0) state.list_budget = steps_per_call;
    const auto [learnt, valid] = state.learnt(list);
    if (!valid) {
        const Locked locked(call);
        if (list.details) learnt.steps = list.details->steps;
    }
    if (!learnt.steps) return;

    const std::shared_ptr<const ListSteps> steps = learnt.steps;
    // While compiling and executing, the call of the list is what goes into the new list, not its steps.
    std::unique_ptr<ListCompilation> suspended = std::move(state.compiling);
    GlCall nested = call;
    ++state.list_depth;
    for (const auto& step : *steps) {
        if (state.list_budget == 0) break;
        --state.list_budget;
        step(nested);
    }
    state.compiling = std::move(suspended);
    if (--state.list_depth > 0 || state.list_budget > 0) return;
    const Locked locked(call);
    give_up(state, "one call ran millions of display-list commands");
}

std::size_t element_size(Word type) {
    constexpr Word first_type = 0x1400;
    constexpr std::size_t sizes[] = {1, 1, 2, 2, 4, 4, 4, 2, 3, 4};
    return type - first_type < std::size(sizes) ? sizes[type - first_type] : 0;
}

template <class T>
T load(const std::uint8_t* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

std::int64_t offset_at(Word type, const std::uint8_t* bytes) {
    switch (type) {
        case 0x1400: return load<std::int8_t>(bytes);
        case 0x1402: return load<std::int16_t>(bytes);
        case 0x1403: return load<std::uint16_t>(bytes);
        case 0x1404:
        case 0x1405: return load<std::int32_t>(bytes);
        case 0x1406: {
            const auto value = load<float>(bytes);
            return value > -4e9F && value < 4e9F ? static_cast<std::int64_t>(value) : 0;
        }
        default: break;
    }
    std::int64_t big_endian = 0;
    for (std::size_t index = 0; index < element_size(type); ++index) big_endian = big_endian << 8 | bytes[index];
    return big_endian;
}

}  // namespace

bool append_step(const GlCall& call, std::function<void(GlCall&)> step) {
    ListCompilation& compiling = *call.state.compiling;
    compiling.steps.push_back(std::move(step));
    compiling.ends_with_draw = false;
    return !compiling.execute;
}

bool record_draw(const GlCall& call) {
    ListCompilation& compiling = *call.state.compiling;
    if (!compiling.ends_with_draw) record_step(call, [](const GlCall& later) { draw(later, immediate); });
    compiling.ends_with_draw = true;
    return !compiling.execute;
}

bool record_inside_begin(const GlCall& call, bool inside) {
    call.state.compiling->ends_inside_begin = inside;
    return !call.state.compiling->execute;
}

void define_empty_lists(GlState& state, const Site& site, Word first, Word count) {
    if (static_cast<std::int64_t>(count) <= 0) return;
    if (count > most_lists_per_call) return give_up(state, "one call made more than a million display lists");
    for (Word name = std::max<Word>(first, 1); name < first + count; ++name) define(state, site, name, nullptr);
}

void generate_lists(const GlCall& call, Word first, Word count) {
    const Locked locked(call);
    if (first) define_empty_lists(call.state, locked.site, first, count);
}

void delete_lists(const GlCall& call, Word first, Word count) {
    if (static_cast<std::int64_t>(count) <= 0) return;
    Locked locked(call);
    const NameTable& lists = call.state.names(Kind::list);
    std::vector<Word> names;
    if (count <= 4096) {
        for (Word name = first; name < first + count; ++name)
            if (lists.find_live(name)) names.push_back(name);
    } else {
        for (const Object* list : lists.live_objects())
            if (list->name - first < count) names.push_back(list->name);
    }
    // A range may have gaps. Only one that frees nothing can have been meant for another share group.
    if (names.empty()) names.push_back(first);
    for (const Word name : names) delete_locked(call, locked, Kind::list, name);
}

void new_list(const GlCall& call, Word name, Word mode) {
    constexpr Word compile = 0x1300, compile_and_execute = 0x1301;
    GlState& state = call.state;
    if (!name || state.compiling || (mode != compile && mode != compile_and_execute)) return;
    if (state.context.profile().value_or(Profile::compatibility) != Profile::compatibility) return;
    state.compiling = std::make_unique<ListCompilation>(
        ListCompilation{.name = name, .execute = mode == compile_and_execute, .site = call.site()});
}

void end_list(const GlCall& call) {
    const std::unique_ptr<ListCompilation> compiled = std::move(call.state.compiling);
    if (!compiled) return;
    // A list may hold only one of glBegin and glEnd.
    if (compiled->ends_inside_begin)
        compiled->steps.emplace_back(*compiled->ends_inside_begin ? begin_primitive : end_primitive);
    const Locked locked(call);
    define(call.state, compiled->site, compiled->name,
           compiled->steps.empty() ? nullptr : std::make_shared<const ListSteps>(std::move(compiled->steps)));
}

void call_list(const GlCall& call, Word name) {
    if (const Object* list = named(call, Kind::list, name)) execute(call, *list);
}

std::size_t list_bytes(const GlCall&, Word count, Word type) {
    return static_cast<std::int64_t>(count) > 0 ? static_cast<std::size_t>(count) * element_size(type) : 0;
}

void call_lists(const GlCall& call, Word type, std::span<const std::uint8_t> bytes) {
    const std::size_t size = element_size(type);
    if (size == 0 || bytes.size() < size) return;
    if (call.state.compiling && record_step(call, [type, kept = std::vector(bytes.begin(), bytes.end())](
                                                      const GlCall& later) { call_lists(later, type, kept); }))
        return;
    const Word base = call.state.switches.list_base;
    const auto name_at = [&](std::size_t start) {
        return static_cast<std::uint32_t>(base + offset_at(type, &bytes[start]));
    };
    bool any = false;
    for (std::size_t start = 0; start + size <= bytes.size(); start += size)
        if (const Object* list = named_if_any(call, Kind::list, name_at(start))) {
            execute(call, *list);
            any = true;
        }
    // Text often has characters that its font lacks. Only a call that finds no list at all is suspect.
    if (!any && !call.state.names(Kind::list).peek(static_cast<std::uint32_t>(base + 'A')))
        named(call, Kind::list, name_at(0));
}

}  // namespace sharecheck
