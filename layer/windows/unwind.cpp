// Walks the calling thread's stack. On x64 the system's walker trusts .pdata and .xdata: wrong data makes it fault or
// loop. Catching the fault would not do, since the program's vectored handlers see it first. So this reads the unwind
// codes itself, and checks every address.
#include <windows.h>

#include <array>
#include <cstring>
#include <optional>
#include <utility>

#include "layer/platform.hpp"

#ifdef _WIN64

namespace sharecheck::unwind {
namespace {

// Reads what the system says is readable. Its answers are kept for one walk.
class Memory {
public:
    struct Region {
        std::uintptr_t begin = 0, end = 0;
        std::uintptr_t image = 0;  // The module that it is part of, if any.
    };

    explicit Memory(std::uintptr_t stack_pointer) {
        // NT_TIB's StackBase and StackLimit. GCC takes MinGW's NtCurrentTeb for a read through a null pointer.
        std::uintptr_t base = 0, limit = 0;
        __asm__ volatile("movq %%gs:0x08, %0; movq %%gs:0x10, %1" : "=r"(base), "=r"(limit));
        if (stack_pointer >= limit && stack_pointer < base) stack_ = {stack_pointer, base};
    }

    // Like the system's walker, this stays on the stack that the thread has declared.
    std::optional<std::uintptr_t> read_stack(std::uintptr_t address) {
        if (address < stack_.begin || address >= stack_.end) return std::nullopt;
        return read<std::uintptr_t>(address);
    }

    template <class T>
    std::optional<T> read(std::uintptr_t address) {
        if (!region_at(address) || !region_at(address + sizeof(T) - 1)) return std::nullopt;
        T value;
        std::memcpy(&value, reinterpret_cast<const void*>(address), sizeof value);
        return value;
    }

    std::optional<Region> region_at(std::uintptr_t address) {
        constexpr DWORD readable = PAGE_READONLY | PAGE_READWRITE | PAGE_WRITECOPY | PAGE_EXECUTE_READ |
                                   PAGE_EXECUTE_READWRITE | PAGE_EXECUTE_WRITECOPY;
        for (const Region& region : known_)
            if (address >= region.begin && address < region.end) return region;
        MEMORY_BASIC_INFORMATION found{};
        if (!VirtualQuery(reinterpret_cast<const void*>(address), &found, sizeof found) || found.State != MEM_COMMIT ||
            !(found.Protect & readable) || (found.Protect & PAGE_GUARD))
            return std::nullopt;
        const auto begin = reinterpret_cast<std::uintptr_t>(found.BaseAddress);
        const auto image = found.Type == MEM_IMAGE ? reinterpret_cast<std::uintptr_t>(found.AllocationBase) : 0;
        return known_[queries_++ % known_.size()] = {begin, begin + found.RegionSize, image};
    }

private:
    Region stack_;
    std::array<Region, 16> known_;
    std::size_t queries_ = 0;
};

struct FunctionEntry {
    std::uintptr_t base;  // What its addresses count from.
    RUNTIME_FUNCTION range;
};

std::optional<FunctionEntry> search_image(std::uintptr_t image, std::uintptr_t address, Memory& memory) {
    const auto headers = memory.read<LONG>(image + offsetof(IMAGE_DOS_HEADER, e_lfanew));
    if (!headers) return std::nullopt;
    const auto table = memory.read<IMAGE_DATA_DIRECTORY>(
        image + *headers + offsetof(IMAGE_NT_HEADERS, OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_EXCEPTION]));
    if (!table) return std::nullopt;
    for (std::size_t low = 0, high = table->Size / sizeof(RUNTIME_FUNCTION); low < high;) {
        const std::size_t middle = low + (high - low) / 2;
        const auto row =
            memory.read<RUNTIME_FUNCTION>(image + table->VirtualAddress + middle * sizeof(RUNTIME_FUNCTION));
        if (!row) break;
        if (address - image < row->BeginAddress)
            high = middle;
        else if (address - image >= row->EndAddress)
            low = middle + 1;
        else
            return FunctionEntry{image, *row};
    }
    return std::nullopt;
}

// Only the system knows the tables that a program registers for the code that it generates.
std::optional<FunctionEntry> search_registered(std::uintptr_t address, Memory& memory) {
    DWORD64 base = 0;
    const auto place = reinterpret_cast<std::uintptr_t>(RtlLookupFunctionEntry(address, &base, nullptr));
    const auto row = place ? memory.read<RUNTIME_FUNCTION>(place) : std::nullopt;
    if (!row) return std::nullopt;
    return FunctionEntry{base, *row};
}

// UNWIND_INFO and UNWIND_CODE, which MinGW's headers lack.
struct UnwindInfo {
    std::uint8_t version : 3, flags : 5;
    std::uint8_t prologue_size, slot_count;
    std::uint8_t frame_register : 4, frame_offset : 4;
};
struct UnwindCode {
    std::uint8_t prologue_offset;
    std::uint8_t operation : 4, operand : 4;
};
enum class Operation : std::uint8_t {
    push = 0,
    allocate_large = 1,
    allocate_small = 2,
    set_frame = 3,
    save = 4,
    save_far = 5,
    epilogue = 6,
    save_vector = 8,
    save_vector_far = 9,
    machine_frame = 10,
};

// The slots after a code that hold its argument.
unsigned argument_slots(UnwindCode code) {
    switch (static_cast<Operation>(code.operation)) {
        case Operation::allocate_large: return code.operand ? 2 : 1;
        case Operation::save:
        case Operation::save_vector: return 1;
        case Operation::save_far:
        case Operation::save_vector_far: return 2;
        default: return 0;
    }
}

class Walker {
public:
    explicit Walker(const CONTEXT& at)
        : registers_{at.Rax, at.Rcx, at.Rdx, at.Rbx, at.Rsp, at.Rbp, at.Rsi, at.Rdi,
                     at.R8,  at.R9,  at.R10, at.R11, at.R12, at.R13, at.R14, at.R15},
          address_(at.Rip),
          memory_(at.Rsp) {}

    // Nothing at the outermost frame, and where unwind data is missing or wrong.
    std::optional<NativeFrame> step() {
        const std::uintptr_t before = stack_pointer();
        const auto region = memory_.region_at(address_);
        if (!region) return std::nullopt;
        const auto function =
            region->image ? search_image(region->image, address_, memory_) : search_registered(address_, memory_);
        // A function that calls no other needs no entry, so only an interrupted one may lack it.
        const bool may_be_leaf = std::exchange(is_interrupted_, false);
        if (function ? !undo_prologues(*function) : !may_be_leaf) return std::nullopt;
        if (!is_interrupted_) slot_ = stack_pointer();
        if (!is_interrupted_ && !pop(address_)) return std::nullopt;
        if (stack_pointer() <= before || address_ == 0) return std::nullopt;
        return NativeFrame{address_, slot_, true, std::exchange(pointer_slot_, 0)};
    }

private:
    std::uintptr_t& stack_pointer() { return registers_[4]; }

    bool load(std::uintptr_t& target, std::uintptr_t slot) {
        const auto value = memory_.read_stack(slot);
        if (value) target = *value;
        return value.has_value();
    }
    bool restore(unsigned number, std::uintptr_t slot) {
        saved_at_[number] = slot;
        return load(registers_[number], slot);
    }
    bool pop(std::uintptr_t& target) { return load(target, std::exchange(stack_pointer(), stack_pointer() + 8)); }

    // A function in several pieces has a chain of entries.
    bool undo_prologues(const FunctionEntry& function) {
        constexpr int longest_chain = 32;
        std::optional<RUNTIME_FUNCTION> range = function.range;
        for (int links = 0; range && links < longest_chain; ++links) {
            const std::uintptr_t place = function.base + range->UnwindData;
            if (range->UnwindData & 1) {
                range = memory_.read<RUNTIME_FUNCTION>(place - 1);
                continue;
            }
            const auto info = memory_.read<UnwindInfo>(place);
            if (!info || (info->version != 1 && info->version != 2)) return false;
            const std::uintptr_t codes = place + sizeof *info;
            if (!undo_prologue(*info, codes, address_ - function.base - range->BeginAddress)) return false;
            if (!(info->flags & UNW_FLAG_CHAININFO)) return true;
            range = memory_.read<RUNTIME_FUNCTION>(codes + ((info->slot_count + 1U) & ~1U) * sizeof(UnwindCode));
        }
        return false;
    }

    // `progress` is how far into the function the frame has come.
    bool undo_prologue(UnwindInfo info, std::uintptr_t codes, std::uintptr_t progress) {
        std::uintptr_t frame = stack_pointer();
        if (info.frame_register) frame = registers_[info.frame_register] - info.frame_offset * std::uintptr_t{16};
        if (info.frame_register && !pointer_slot_)
            pointer_slot_ = std::max(saved_at_[info.frame_register], NativeFrame::never_saved);
        for (unsigned slot = 0; slot < info.slot_count;) {
            const std::uintptr_t place = codes + slot * sizeof(UnwindCode);
            const auto code = memory_.read<UnwindCode>(place);
            if (!code) return false;
            slot += 1 + argument_slots(*code);
            if (progress < info.prologue_size && progress < code->prologue_offset) continue;
            const auto argument = read_argument(*code, place + sizeof *code);
            if (!argument || !undo(*code, *argument, frame)) return false;
        }
        return true;
    }

    // In bytes. An argument of one slot counts words.
    std::optional<std::uintptr_t> read_argument(UnwindCode code, std::uintptr_t place) {
        if (argument_slots(code) == 0) return 0;
        if (argument_slots(code) == 2) return memory_.read<std::uint32_t>(place);
        const auto words = memory_.read<std::uint16_t>(place);
        if (!words) return std::nullopt;
        return *words * sizeof(std::uintptr_t);
    }

    bool undo(UnwindCode code, std::uintptr_t argument, std::uintptr_t frame) {
        switch (static_cast<Operation>(code.operation)) {
            case Operation::push: return restore(code.operand, std::exchange(stack_pointer(), stack_pointer() + 8));
            case Operation::allocate_large: stack_pointer() += argument; return true;
            case Operation::allocate_small: stack_pointer() += (code.operand + 1U) * sizeof frame; return true;
            case Operation::set_frame: stack_pointer() = frame; return true;
            case Operation::save:
            case Operation::save_far: return restore(code.operand, frame + argument);
            case Operation::epilogue:
            case Operation::save_vector:
            case Operation::save_vector_far: return true;
            case Operation::machine_frame: {
                // After an optional error code come the address, the code segment, the flags and the stack pointer.
                const std::uintptr_t pushed = stack_pointer() + (code.operand ? 8 : 0);
                is_interrupted_ = true;
                slot_ = pushed;
                pointer_slot_ = pushed + 24;
                return load(address_, pushed) && load(stack_pointer(), pushed + 24);
            }
            default: return false;
        }
    }

    std::array<std::uintptr_t, 16> registers_;  // As the unwind codes number them.
    std::array<std::uintptr_t, 16> saved_at_{};
    std::uintptr_t address_, slot_ = 0, pointer_slot_ = 0;
    bool is_interrupted_ = false;
    Memory memory_;
};

// Apart from RtlCaptureContext, which GCC treats like setjmp.
[[gnu::noinline]] std::size_t walk_from(const CONTEXT& context, std::span<NativeFrame> frames) {
    Walker walker(context);
    std::size_t count = 0;
    while (count < frames.size()) {
        const auto caller = walker.step();
        if (!caller) break;
        frames[count++] = *caller;
    }
    return count;
}

}  // namespace
}  // namespace sharecheck::unwind

std::size_t sharecheck::platform::walk_stack(std::span<NativeFrame> frames) {
    const KeepLastError keep;
    CONTEXT context;
    RtlCaptureContext(&context);
    return unwind::walk_from(context, frames);
}

#else

// This follows frame pointers, and only within the thread's stack.
std::size_t sharecheck::platform::walk_stack(std::span<NativeFrame> frames) {
    const std::uintptr_t end = stack_identity();
    std::uintptr_t limit = 0;
    __asm__ volatile("movl %%fs:0x08, %0" : "=r"(limit));
    auto frame = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    std::uintptr_t pointer_slot = NativeFrame::never_saved;
    std::size_t count = 0;
    while (count < frames.size() && frame >= limit && frame <= end - 2 * sizeof frame && frame % sizeof frame == 0) {
        const auto* words = reinterpret_cast<const std::uintptr_t*>(frame);
        if (words[1] == 0) break;
        frames[count++] = {words[1], frame + sizeof frame, true, std::exchange(pointer_slot, frame)};
        limit = frame + 2 * sizeof frame;
        frame = words[0];
    }
    return count;
}

#endif
