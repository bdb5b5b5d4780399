// Finds the frame description entry (FDE) for an address, by way of .eh_frame_hdr. Any thread.
#pragma once

#include "layer/linux/unwind/tables.hpp"

namespace sharecheck::unwind {

// A common information entry (CIE): what several functions share.
struct CommonEntry {
    Reader instructions;
    std::uint64_t code_alignment = 0;
    std::int64_t data_alignment = 0;
    std::uint64_t return_column = 0;
    std::uint8_t pointer_format = encoding::word;
    bool has_augmentation_data = false, is_signal_frame = false;
};

struct FrameEntry {
    CommonEntry common;
    std::uintptr_t function, size;
    Reader instructions;
};

// Nothing if no entry covers the address, or if the tables are wrong.
std::optional<FrameEntry> find_frame_entry(const Tables& tables, std::uintptr_t address);

}  // namespace sharecheck::unwind
