// Tells which processor's code a Windows process runs, from what the system says of it. Pure functions with no
// Windows header, so that any build can test them.
#pragma once

#include <cstdint>
#include <optional>

namespace sharecheck {

// IMAGE_FILE_MACHINE_I386 and its kin.
namespace pe_machine {
inline constexpr std::uint16_t none = 0, x86 = 0x014C, x64 = 0x8664, arm64 = 0xAA64;
}

struct MachineFacts {
    // As IsWow64Process2 gives them. `guest` is none for each 64-bit process, even one that is emulated.
    std::uint16_t guest = pe_machine::none, native = pe_machine::none;
    // From ProcessMachineTypeInfo, which Windows 11 added.
    std::optional<std::uint16_t> process;
    // From the program's headers, which a 32-bit parent cannot read.
    std::optional<std::uint16_t> image;
    // ARM64EC, which passes for x64 in all of the above.
    bool image_is_hybrid = false;
};

enum class ProcessKind : std::uint8_t { x86, x64, foreign };

constexpr ProcessKind kind_of_machine(std::uint16_t machine) {
    if (machine == pe_machine::x86) return ProcessKind::x86;
    return machine == pe_machine::x64 ? ProcessKind::x64 : ProcessKind::foreign;
}

// The wrong DLL among a program's imports keeps it from starting, so on ARM64 a process is x64 only if it is shown to
// be. The image comes last: that of a .NET program for any processor says x86.
constexpr ProcessKind process_kind(const MachineFacts& facts) {
    if (facts.guest != pe_machine::none) return kind_of_machine(facts.guest);
    if (facts.native != pe_machine::arm64) return kind_of_machine(facts.native);
    const bool is_x64 = facts.process.value_or(facts.image.value_or(pe_machine::none)) == pe_machine::x64;
    return is_x64 && !facts.image_is_hybrid ? ProcessKind::x64 : ProcessKind::foreign;
}

}  // namespace sharecheck
