#include "layer/runtimes/nearness.hpp"

#include <algorithm>
#include <span>

#include "layer/windows/image.hpp"

namespace sharecheck {
namespace {

#ifdef _WIN64

// The entry of a part that was moved away is chained to that of the function's start.
bool is_part_of(const Image& image, std::uintptr_t instruction, std::uintptr_t function) {
    const std::uintptr_t base = image.start();
    const auto entry_at = [base](std::uintptr_t offset) {
        return reinterpret_cast<const RUNTIME_FUNCTION*>(base + offset);
    };
    const IMAGE_DATA_DIRECTORY& table = image.headers().OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_EXCEPTION];
    const std::span entries(entry_at(table.VirtualAddress), table.Size / sizeof(RUNTIME_FUNCTION));
    const auto found = std::ranges::upper_bound(entries, instruction - base, {}, &RUNTIME_FUNCTION::EndAddress);
    if (found == entries.end() || instruction - base < found->BeginAddress) return false;

    constexpr int longest_chain = 32;
    const RUNTIME_FUNCTION* entry = &*found;
    for (int links = 0; links < longest_chain && base + entry->BeginAddress != function; ++links) {
        // UNWIND_INFO has the flags in its first byte, and in its third the number of two-byte codes that follow it.
        const auto* info = reinterpret_cast<const std::uint8_t*>(base + entry->UnwindData);
        if (entry->UnwindData & 1)
            entry = entry_at(entry->UnwindData - 1);
        else if (info[0] >> 3 & UNW_FLAG_CHAININFO)
            entry = entry_at(entry->UnwindData + 4 + 2 * ((info[2] + 1U) & ~1U));
        else
            return false;
    }
    return base + entry->BeginAddress == function;
}

#else

bool is_part_of(const Image&, std::uintptr_t, std::uintptr_t) { return false; }

#endif

}  // namespace

platform::Nearness platform::nearness(std::uintptr_t instruction, std::uintptr_t function) {
    const auto image = Image::at(reinterpret_cast<const void*>(function));
    if (!image || instruction < image->start() || instruction >= image->end()) return Nearness::other_module;
    return is_part_of(*image, instruction, function) ? Nearness::same_function : Nearness::same_module;
}

}  // namespace sharecheck
