#include "rules/objects/state/lists.hpp"

#include <cstring>

#include "rules/objects/names/namesakes.hpp"
#include "rules/objects/state/deletion.hpp"
#include "rules/objects/state/draws.hpp"

namespace sharecheck {
namespace {

constexpr unsigned deepest_nesting = 64;
// Lists that call each other can stand for any number of steps.
constexpr unsigned steps_per_call = 1 << 22;

void give_up(GlState& state, const char* reason) { state.group->missed_calls(state.process.sink(), reason); }

List& list_named(GlState& state, const Site& site, Word name) {
    NameTable& lists = state.names(Kind::list);
    Object* list = lists.find_live(name);
    if (!list) list = &create_object(state, lists, Kind::list, name, site);
    list->created = site;
    return static_cast<List&>(*list);
}

// No definition is wrong, whatever other contexts are doing with the list, so it is only recorded.
void define(GlState& state, const Site& site, List& list, std::shared_ptr<const ListSteps> steps) {
    list.steps = std::move(steps);
    list.revision = list.revision + 1;
    list.definition.forget_all();
    list.definition.record(state.progress, {.range = everywhere, .mode = Mode::replace}, site);
    list.definition.bind(state.progress);
}

template <class Visit>
void each_new_list(GlState& state, const Site& site, Word first, Word count, Visit visit) {
    if (static_cast<std::int64_t>(count) <= 0) return;
    if (count > most_lists_per_call) return give_up(state, "one call made more than a million display lists");
    for (Word name = std::max<Word>(first, 1); name < first + count; ++name) visit(list_named(state, site, name));
}

// For a call that defines these lists.
void check_numbers(const GlState& state, Reporter& report, Word first, Word count) {
    if (!state.groups.distinct || count > most_lists_per_call) return;
    NameTable& lists = state.names(Kind::list);
    state.groups.distinct->drop_spares(Kind::list, lists.spare_names, first, count);
    for (Word name = std::max<Word>(first, 1); name < first + count; ++name)
        if (!lists.find_live(name) && check_distinct(state, report, Kind::list, name, Intent::defines)) return;
}

std::shared_ptr<const ListSteps> steps_of(const GlCall& call, const List& list) {
    auto& known = call.state.lists.steps;
    if (const auto* steps = known.find(list, list.revision)) return *steps;
    const Locked locked(call);
    return known.store(list, list.revision, list.steps);
}

void check_definition(const GlCall& call, List& list) {
    list.definition.bind(call.state.progress);
    if (!list.definition.may_collide(call.state.progress, Mode::read)) return;
    Command command(call);
    command.check(list, list.definition, Data::list, {everywhere});
    command.finish();
}

// Lasts for one glCallList or glCallLists.
class RunningLists {
public:
    explicit RunningLists(const GlCall& call) : call_(call), lists_(call.state.lists) {
        // While compiling and executing, the call of the list is what goes into the new list, not its steps.
        suspended_ = std::move(lists_.compiling);
        if (lists_.depth++ > 0) return;
        lists_.budget = steps_per_call;
        lists_.driver_is_behind = call.state.drawing.inside_begin.has_value();
    }
    RunningLists(const RunningLists&) = delete;
    RunningLists& operator=(const RunningLists&) = delete;
    ~RunningLists() {
        lists_.compiling = std::move(suspended_);
        if (--lists_.depth == 0) lists_.driver_is_behind = false;
    }

    void run(List& list) {
        if (lists_.depth > deepest_nesting || lists_.budget == 0) return;
        check_definition(call_, list);
        const std::shared_ptr<const ListSteps> steps = steps_of(call_, list);
        if (!steps) return;
        for (const auto& step : *steps) {
            if (lists_.budget == 0) break;
            --lists_.budget;
            step(call_);
        }
        if (lists_.budget > 0) return;
        const Locked locked(call_);
        give_up(call_.state, "one call ran millions of display-list commands");
    }

private:
    GlCall call_;
    ListState& lists_;
    std::unique_ptr<ListState::Compilation> suspended_;
};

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

void define_font(GlState& state, Reporter& report, Word first, Word count) {
    const Site& site = report.site();
    check_numbers(state, report, first, count);
    each_new_list(state, site, first, count, [&](List& list) { define(state, site, list, nullptr); });
}

void generate_lists(const GlCall& call, Word first, Word count) {
    const Locked locked(call);
    if (first)
        each_new_list(call.state, locked.site, first, count, [&](List& list) { mark_generated(call.state, list); });
}

void delete_lists(const GlCall& call, Word first, Word count) {
    if (static_cast<std::int64_t>(count) <= 0) return;
    Locked locked(call);
    NameTable& lists = call.state.names(Kind::list);
    if (const auto& distinct = call.state.groups.distinct)
        distinct->drop_spares(Kind::list, lists.spare_names, first, count);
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
    if (!name || state.lists.compiling || (mode != compile && mode != compile_and_execute)) return;
    if (state.context.profile.value_or(Profile::compatibility) != Profile::compatibility) return;
    if (state.groups.distinct) {
        Locked locked(call);
        check_numbers(state, locked.report, name, 1);
    }
    state.lists.compiling = std::make_unique<ListState::Compilation>(
        ListState::Compilation{.name = name, .execute = mode == compile_and_execute, .site = call.site()});
}

void end_list(const GlCall& call) {
    const std::unique_ptr<ListState::Compilation> compiled = std::move(call.state.lists.compiling);
    if (!compiled) return;
    // A list may hold only one of glBegin and glEnd.
    if (compiled->ends_inside_begin)
        compiled->steps.emplace_back(*compiled->ends_inside_begin ? begin_primitive : end_primitive);
    const Locked locked(call);
    define(call.state, compiled->site, list_named(call.state, compiled->site, compiled->name),
           compiled->steps.empty() ? nullptr : std::make_shared<const ListSteps>(std::move(compiled->steps)));
}

void call_list(const GlCall& call, Word name) {
    if (List* list = named<Kind::list>(call, name)) RunningLists(call).run(*list);
}

std::size_t list_bytes(const GlCall&, Word count, Word type) {
    return static_cast<std::int64_t>(count) > 0 ? static_cast<std::size_t>(count) * element_size(type) : 0;
}

void call_lists(const GlCall& call, Word type, std::span<const std::uint8_t> bytes) {
    const std::size_t size = element_size(type);
    if (size == 0 || bytes.size() < size) return;
    if (call.state.lists.compiling && record_step(call, [type, kept = std::vector(bytes.begin(), bytes.end())](
                                                            const GlCall& later) { call_lists(later, type, kept); }))
        return;
    const Word base = call.state.switches.list_base;
    const auto name_at = [&](std::size_t start) {
        return static_cast<std::uint32_t>(base + offset_at(type, &bytes[start]));
    };
    bool any = false;
    RunningLists running(call);
    for (std::size_t start = 0; start + size <= bytes.size(); start += size)
        if (auto* list = static_cast<List*>(look_up_if_any(call, Kind::list, name_at(start)))) {
            running.run(*list);
            any = true;
        }
    // Text often has characters that its font lacks. Only a call that finds no list at all is suspect.
    if (!any && !call.state.names(Kind::list).peek(static_cast<std::uint32_t>(base + 'A')))
        look_up(call, Kind::list, name_at(0));
}

}  // namespace sharecheck
