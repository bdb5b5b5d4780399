// Which layer a Windows process gets, on machines that the tests do not have.
#include "session/windows/process_kind.hpp"

#include <doctest/doctest.h>

namespace {

using sharecheck::process_kind;
using sharecheck::ProcessKind;
namespace pe = sharecheck::pe_machine;

constexpr std::uint16_t arm32 = 0x01C4;

}  // namespace

TEST_CASE("on x86 and x64 Windows, a process is a guest or else is native") {
    CHECK(process_kind({.native = pe::x86}) == ProcessKind::x86);
    CHECK(process_kind({.native = pe::x64}) == ProcessKind::x64);
    CHECK(process_kind({.guest = pe::x86, .native = pe::x64}) == ProcessKind::x86);
    // .NET for any processor.
    CHECK(process_kind({.native = pe::x64, .image = pe::x86}) == ProcessKind::x64);
}

TEST_CASE("on ARM64 Windows, a 64-bit process is x64 only if it is shown to be") {
    CHECK(process_kind({.native = pe::arm64}) == ProcessKind::foreign);
    CHECK(process_kind({.native = pe::arm64, .process = pe::arm64, .image = pe::arm64}) == ProcessKind::foreign);
    CHECK(process_kind({.native = pe::arm64, .image = pe::arm64}) == ProcessKind::foreign);
    CHECK(process_kind({.native = pe::arm64, .process = pe::x64}) == ProcessKind::x64);
    CHECK(process_kind({.native = pe::arm64, .image = pe::x64}) == ProcessKind::x64);
    // .NET for any processor may run as either.
    CHECK(process_kind({.native = pe::arm64, .process = pe::x64, .image = pe::x86}) == ProcessKind::x64);
    CHECK(process_kind({.native = pe::arm64, .process = pe::arm64, .image = pe::x86}) == ProcessKind::foreign);
    CHECK(process_kind({.native = pe::arm64, .image = pe::x86}) == ProcessKind::foreign);
}

TEST_CASE("on ARM64 Windows, ARM64EC and 32-bit ARM get no layer, and x86 does") {
    CHECK(process_kind({.native = pe::arm64, .process = pe::x64, .image = pe::x64, .image_is_hybrid = true}) ==
          ProcessKind::foreign);
    CHECK(process_kind({.guest = arm32, .native = pe::arm64}) == ProcessKind::foreign);
    CHECK(process_kind({.guest = pe::x86, .native = pe::arm64}) == ProcessKind::x86);
}
