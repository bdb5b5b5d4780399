#include "layer/slots.hpp"

#include <cstdlib>

#include "layer/hooks.hpp"
#include "layer/implementations.hpp"

namespace sharecheck {

std::atomic<void*> sharecheck_targets[slot_count];

namespace {

std::atomic<Function> spare_functions[SHARECHECK_SPARE_SLOTS];
std::atomic<std::size_t> spares_taken;
std::atomic<bool> any_claimed, any_unloaded;
// Where each function was before its library was unloaded.
std::atomic<void*> unloaded_targets[function_count];

Function function_of(std::size_t slot) {
    return slot < function_count ? static_cast<Function>(slot) : spare_functions[slot - function_count].load();
}

void* unresolved(std::size_t slot) {
    const bool plain = slot < function_count && kind_of(static_cast<Function>(slot)) == FunctionKind::plain_gl;
    return plain ? platform::slow_entry(slot) : nullptr;
}

void* known_target(std::size_t slot) {
    void* target = sharecheck_targets[slot];
    return target == unresolved(slot) ? nullptr : target;
}

// Returns the slot's target, which is another thread's if that came first.
void* claim(Function function, void* target) {
    std::atomic<void*>& entry = sharecheck_targets[number(function)];
    any_claimed = true;
    for (void* seen = entry; !seen || seen == unresolved(number(function));)
        if (entry.compare_exchange_weak(seen, target)) break;
    return entry;
}

}  // namespace

void* spare_entry(Function function, void* target) {
    for (std::size_t spare = 0; spare < std::min<std::size_t>(spares_taken, SHARECHECK_SPARE_SLOTS); ++spare) {
        if (spare_functions[spare] != function) continue;
        // A slot is empty once its library has been unloaded.
        void* seen = nullptr;
        const bool refilled = sharecheck_targets[function_count + spare].compare_exchange_strong(seen, target);
        if (refilled) platform::note_foreign(function, target);
        if (refilled || seen == target) return platform::slot_entry(function_count + spare);
    }
    const std::size_t spare = spares_taken++;
    if (spare >= SHARECHECK_SPARE_SLOTS) {
        Layer::get().checker.missed_calls("the program uses more GL implementations than the layer has room for");
        return target;
    }
    platform::note_foreign(function, target);
    sharecheck_targets[function_count + spare] = target;
    spare_functions[spare] = function;
    return platform::slot_entry(function_count + spare);
}

void prepare_slots() {
    for (std::size_t slot = 0; slot < function_count; ++slot) {
        void* empty = nullptr;
        sharecheck_targets[slot].compare_exchange_strong(empty, unresolved(slot));
    }
}

void* find_target(Function function, std::uintptr_t caller) {
    if (void* target = known_target(number(function))) return target;
    const platform::KeepErrors keep;
    if (void* target = platform::find_linked(function, caller))
        return platform::serves_all_callers(function, target) ? claim(function, target) : target;
    // The program has kept a pointer past a dlclose. The call is checked, and then crashes as it would without us.
    if (void* target = unloaded_targets[number(function)]) return target;
    platform::write_stderr(platform::process_name() +
                           ": symbol lookup error: undefined symbol: " + std::string(name_of(function)) + "\n");
    std::_Exit(127);
}

void* entry_for(const char* name, void* target, std::uintptr_t caller) {
    const std::optional<Function> function = name && target ? find_function(name) : std::nullopt;
    if (!function || !platform::slot_entry(number(*function)) || platform::locals().depth > 0) return target;
    const platform::KeepErrors keep;
    void* entry = target;
    guarded([&] {
        if (!platform::should_wrap(*function, target, caller)) return;
        void* primary = known_target(number(*function));
        if (void* first = primary ? nullptr : platform::first_target(*function, target))
            primary = claim(*function, first);
        const bool same = primary && (primary == target || platform::interchangeable(primary, target));
        entry = same ? platform::slot_entry(number(*function)) : spare_entry(*function, target);
    });
    return entry;
}

bool has_targets() { return any_claimed || spares_taken > 0; }

bool has_unloaded_targets() { return any_unloaded; }

void forget_targets(std::uintptr_t start, std::uintptr_t end) {
    forget_libraries(start, end);
    for (std::size_t slot = 0; slot < slot_count; ++slot) {
        const auto target = reinterpret_cast<std::uintptr_t>(sharecheck_targets[slot].load());
        if (target < start || target >= end) continue;
        unloaded_targets[number(function_of(slot))] = reinterpret_cast<void*>(target);
        any_unloaded = true;
        sharecheck_targets[slot] = unresolved(slot);
    }
}

void* sharecheck_enter_slot(std::uint32_t code, std::uintptr_t caller) {
    const platform::KeepLastError keep;
    const std::size_t slot = code >= function_count ? function_count + ~code : code;
    const Function function = function_of(slot);
    void* target = known_target(slot);
    if (!target) target = find_target(function, caller);
    ThreadLocals& locals = platform::locals();
    if (kind_of(function) != FunctionKind::plain_gl) {
        locals.redirect = target;
        return platform::slot_entry(number(function));
    }
    if (!locals.gate.get()) enter_closed_gate(function, caller, target);
    return target;
}

}  // namespace sharecheck
