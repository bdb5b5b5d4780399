// Evaluates the DWARF expressions of unwind data. Any thread.
#pragma once

#include "layer/linux/unwind/reader.hpp"
#include "layer/linux/unwind/registers.hpp"

namespace sharecheck::unwind {

// Nothing if the expression is wrong, needs what cannot be read, or runs too long. Its stack starts with `first`.
std::optional<std::uintptr_t> evaluate(const Reader& code, std::uintptr_t first, const Registers& registers,
                                       Memory& memory);

struct RegisterSum {
    std::uint64_t number;
    std::int64_t offset;
    bool is_dereferenced;
};

// Recognises an expression that only adds to a register, and perhaps reads the word there.
std::optional<RegisterSum> as_register_sum(Reader code);

}  // namespace sharecheck::unwind
