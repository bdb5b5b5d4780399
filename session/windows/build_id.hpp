// Tells one build of a PE module from another, for the layer that sees it loaded and the command that reads its file
// on either system. Any thread may call it.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>

#ifdef _WIN32
#include <windows.h>
#endif

namespace sharecheck {

// A reproducible build has no time stamp, but GNU ld gives it a checksum.
inline std::string pe_build_id(std::uint32_t time_stamp, std::uint32_t image_size, std::uint32_t checksum) {
    return fmt::format("{:08x}{:08x}{:08x}", time_stamp, image_size, checksum);
}

#ifdef _WIN32
// These fields lie at the same offsets in the headers of 32-bit and 64-bit modules.
inline std::string build_id_of(const IMAGE_NT_HEADERS& headers) {
    return pe_build_id(headers.FileHeader.TimeDateStamp, headers.OptionalHeader.SizeOfImage,
                       headers.OptionalHeader.CheckSum);
}
#endif

}  // namespace sharecheck
