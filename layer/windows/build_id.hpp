// Tells one build of a PE module from another, for the layer that sees it loaded and the command that reads its file.
#pragma once

#include <fmt/format.h>
#include <windows.h>

#include <string>

namespace sharecheck {

// These fields lie at the same offsets in the headers of 32-bit and 64-bit modules. A reproducible build has no
// time stamp, but GNU ld gives it a checksum.
inline std::string build_id_of(const IMAGE_NT_HEADERS& headers) {
    return fmt::format("{:08x}{:08x}{:08x}", headers.FileHeader.TimeDateStamp, headers.OptionalHeader.SizeOfImage,
                       headers.OptionalHeader.CheckSum);
}

}  // namespace sharecheck
