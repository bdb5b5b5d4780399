#include "layer/linux/unwind/expression.hpp"

#include <climits>

namespace sharecheck::unwind {
namespace {

// The DW_OP constants. Each of the last three starts a run of 32.
enum class Operation : std::uint8_t {
    addr = 0x03,
    deref = 0x06,
    const1u = 0x08,
    const1s = 0x09,
    const2u = 0x0a,
    const2s = 0x0b,
    const4u = 0x0c,
    const4s = 0x0d,
    const8u = 0x0e,
    const8s = 0x0f,
    constu = 0x10,
    consts = 0x11,
    dup = 0x12,
    drop = 0x13,
    over = 0x14,
    pick = 0x15,
    swap = 0x16,
    rot = 0x17,
    abs = 0x19,
    bit_and = 0x1a,
    div = 0x1b,
    minus = 0x1c,
    mod = 0x1d,
    mul = 0x1e,
    neg = 0x1f,
    bit_not = 0x20,
    bit_or = 0x21,
    plus = 0x22,
    plus_uconst = 0x23,
    shl = 0x24,
    shr = 0x25,
    shra = 0x26,
    bit_xor = 0x27,
    bra = 0x28,
    eq = 0x29,
    ge = 0x2a,
    gt = 0x2b,
    le = 0x2c,
    lt = 0x2d,
    ne = 0x2e,
    skip = 0x2f,
    regx = 0x90,
    bregx = 0x92,
    deref_size = 0x94,
    nop = 0x96,
    encoded_addr = 0xf1,
    lit0 = 0x30,
    reg0 = 0x50,
    breg0 = 0x70,
};

struct Opcode {
    Operation operation;
    std::uint8_t number;
};

Opcode read_opcode(Reader& code) {
    const std::uint8_t byte = code.byte();
    for (const Operation run : {Operation::lit0, Operation::reg0, Operation::breg0})
        if (const auto number = static_cast<std::uint8_t>(byte - static_cast<int>(run)); number < 32)
            return {run, number};
    return {static_cast<Operation>(byte), 0};
}

std::optional<std::uintptr_t> combine(Operation operation, std::uintptr_t left, std::uintptr_t right) {
    constexpr std::uintptr_t width = sizeof(std::uintptr_t) * CHAR_BIT;
    const auto signed_left = static_cast<std::intptr_t>(left), signed_right = static_cast<std::intptr_t>(right);
    if (right == 0 && (operation == Operation::div || operation == Operation::mod)) return std::nullopt;
    switch (operation) {
        case Operation::bit_and: return left & right;
        case Operation::bit_or: return left | right;
        case Operation::bit_xor: return left ^ right;
        case Operation::plus: return left + right;
        case Operation::minus: return left - right;
        case Operation::mul: return left * right;
        // Dividing the lowest number by -1 would trap.
        case Operation::div: return signed_right == -1 ? -left : signed_left / signed_right;
        case Operation::mod: return left % right;
        case Operation::shl: return right < width ? left << right : 0;
        case Operation::shr: return right < width ? left >> right : 0;
        case Operation::shra: return signed_left >> (right < width ? right : width - 1);
        case Operation::eq: return left == right;
        case Operation::ne: return left != right;
        case Operation::ge: return signed_left >= signed_right;
        case Operation::gt: return signed_left > signed_right;
        case Operation::le: return signed_left <= signed_right;
        case Operation::lt: return signed_left < signed_right;
        default: return std::nullopt;
    }
}

// Any mistake fails the reader, which ends the run.
class StackMachine {
public:
    StackMachine(const Reader& code, const Registers& registers, Memory& memory)
        : code_(code), registers_(registers), memory_(memory) {}

    std::optional<std::uintptr_t> run(std::uintptr_t first) {
        constexpr int most_steps = 1000;
        push(first);
        for (int steps = 0; steps < most_steps && !code_.at_end(); ++steps) run_next();
        const std::uintptr_t result = pop();
        if (code_.failed() || !code_.at_end()) return std::nullopt;
        return result;
    }

private:
    void run_next() {
        const auto [operation, number] = read_opcode(code_);
        switch (operation) {
            case Operation::nop: break;
            case Operation::lit0: push(number); break;
            case Operation::addr: push(code_.fixed<std::uintptr_t>()); break;
            case Operation::encoded_addr: push(code_.pointer(code_.byte())); break;
            case Operation::const1u: push(code_.byte()); break;
            case Operation::const1s: push(code_.fixed<std::int8_t>()); break;
            case Operation::const2u: push(code_.fixed<std::uint16_t>()); break;
            case Operation::const2s: push(code_.fixed<std::int16_t>()); break;
            case Operation::const4u: push(code_.fixed<std::uint32_t>()); break;
            case Operation::const4s: push(code_.fixed<std::int32_t>()); break;
            case Operation::const8u:
            case Operation::const8s: push(code_.fixed<std::uint64_t>()); break;
            case Operation::constu: push(code_.uleb()); break;
            case Operation::consts: push(code_.sleb()); break;
            case Operation::reg0: push(registers_.get(number, memory_)); break;
            case Operation::regx: push(registers_.get(code_.uleb(), memory_)); break;
            case Operation::breg0: push_with_offset(number); break;
            case Operation::bregx: push_with_offset(code_.uleb()); break;
            case Operation::deref: push(memory_.read<std::uintptr_t>(pop())); break;
            case Operation::deref_size: push(read_sized(pop())); break;
            case Operation::dup: push(peek(0)); break;
            case Operation::over: push(peek(1)); break;
            case Operation::pick: push(peek(code_.byte())); break;
            case Operation::drop: pop(); break;
            case Operation::swap: sink_top(1); break;
            case Operation::rot: sink_top(2); break;
            case Operation::abs: push(magnitude(pop())); break;
            case Operation::neg: push(-pop()); break;
            case Operation::bit_not: push(~pop()); break;
            case Operation::plus_uconst: push(pop() + code_.uleb()); break;
            case Operation::skip: branch(true); break;
            case Operation::bra: branch(pop() != 0); break;
            default: {
                const std::uintptr_t right = pop(), left = pop();
                push(combine(operation, left, right));
            }
        }
    }

    void push(std::optional<std::uintptr_t> value) {
        if (!value || size_ == stack_.size()) return code_.fail();
        stack_[size_++] = *value;
    }
    std::uintptr_t pop() {
        if (size_ > 0) return stack_[--size_];
        code_.fail();
        return 0;
    }
    std::optional<std::uintptr_t> peek(std::size_t depth) const {
        if (depth >= size_) return std::nullopt;
        return stack_[size_ - 1 - depth];
    }
    void sink_top(std::size_t depth) {
        if (depth >= size_) return code_.fail();
        for (std::size_t passed = 0; passed < depth; ++passed)
            std::swap(stack_[size_ - 1 - passed], stack_[size_ - 2 - passed]);
    }
    void push_with_offset(std::uintptr_t number) {
        push(registers_.get(number, memory_));
        push(pop() + code_.sleb());
    }
    void branch(bool is_taken) {
        const auto distance = code_.fixed<std::int16_t>();
        if (is_taken) code_.move_to(code_.position() + distance);
    }
    std::optional<std::uintptr_t> read_sized(std::uintptr_t address) {
        switch (code_.byte()) {
            case 1: return memory_.read<std::uint8_t>(address);
            case 2: return memory_.read<std::uint16_t>(address);
            case 4: return memory_.read<std::uint32_t>(address);
            case 8: return memory_.read<std::uint64_t>(address);
            default: return std::nullopt;
        }
    }
    static std::uintptr_t magnitude(std::uintptr_t value) {
        return static_cast<std::intptr_t>(value) < 0 ? -value : value;
    }

    Reader code_;
    const Registers& registers_;
    Memory& memory_;
    std::array<std::uintptr_t, 64> stack_{};
    std::size_t size_ = 0;
};

}  // namespace

std::optional<std::uintptr_t> evaluate(const Reader& code, std::uintptr_t first, const Registers& registers,
                                       Memory& memory) {
    return StackMachine(code, registers, memory).run(first);
}

std::optional<RegisterSum> as_register_sum(Reader code) {
    const auto [operation, number] = read_opcode(code);
    if (operation != Operation::breg0) return std::nullopt;
    const RegisterSum sum{number, code.sleb(), !code.at_end()};
    if (sum.is_dereferenced && read_opcode(code).operation != Operation::deref) return std::nullopt;
    if (code.failed() || !code.at_end()) return std::nullopt;
    return sum;
}

}  // namespace sharecheck::unwind
