#include "layer/linux/unwind/listed_code.hpp"

#include "layer/linux/unwind/frame_entries.hpp"

namespace sharecheck::unwind {
namespace {

struct ModuleCallCheck final : TablesVisitor {
    explicit ModuleCallCheck(std::uintptr_t address) : return_address(address) {}

    void visit(const Tables& tables, bool) override {
        if (!find_frame_entry(tables, return_address - 1)) return;
        processor::InstructionBytes bytes{};
        Reader code = tables.read_from(return_address - bytes.size());
        for (std::uint8_t& byte : bytes) byte = code.byte();
        follows_call = processor::ends_with_call(bytes);
    }

    std::uintptr_t return_address;
    bool follows_call = false;
};

constexpr std::int32_t word_size = sizeof(std::uintptr_t), largest_listed_frame = 1 << 20;

// Mono's functions keep no frame pointer, and move the stack pointer only at their start.
FrameRule presumed_rule(std::uintptr_t start, Memory& memory) {
    using Kind = Location::Kind;
    FrameRule rule{.return_address = {-word_size, Kind::at_sum, cfa_base}};
    const auto code = start ? memory.read<processor::InstructionBytes>(start) : std::nullopt;
    if (const std::int32_t size = code ? processor::stack_reserved_by(*code) : 0;
        size > 0 && size < largest_listed_frame) {
        rule.cfa = {size + word_size, Kind::sum, processor::stack_pointer};
    } else {
        rule.cfa = {2 * word_size, Kind::sum, processor::frame_pointer};
        rule.saved[rule.shape.saved_count++] = {-2 * word_size, Kind::at_sum, cfa_base, processor::frame_pointer};
    }
    for (const std::uint8_t number : processor::other_preserved)
        rule.saved[rule.shape.saved_count++] = {.kind = Kind::undefined, .target = number};
    return rule;
}

}  // namespace

std::optional<FrameRule> rule_near_listed_code(const Registers& registers, Memory& memory, ListedStart listed_start) {
    // V8 runs a copy of its built-in functions that it does not list, so the caller may be the only one that is.
    const std::uintptr_t start = listed_start(registers.program_counter() - 1);
    const FrameRule rule = presumed_rule(start, memory);
    const auto base = registers.get(rule.cfa.base, memory);
    if (!base || *base % word_size != 0 || *base - registers.stack_pointer() > largest_listed_frame)
        return std::nullopt;
    const auto return_address = memory.read<std::uintptr_t>(*base + rule.cfa.offset - word_size);
    if (!return_address) return std::nullopt;
    ModuleCallCheck check(*return_address);
    if (start) visit_tables(*return_address - 1, memory, check);
    return check.follows_call || listed_start(*return_address - 1) ? std::optional(rule) : std::nullopt;
}

}  // namespace sharecheck::unwind
