// Decodes the line table of a CPython code object. Any thread.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace sharecheck::python {

// Instructions that share a line. They begin where the run before ends.
struct LineRun {
    std::uint32_t end;         // In bytes of bytecode.
    std::uint32_t line;        // 0 for instructions that have none.
    std::uint32_t table_used;  // This run and those before it follow from that many bytes of the table.
};

// `minor` is the version of Python 3. A table that is cut short gives the runs that it has.
std::vector<LineRun> decode_lines(unsigned minor, std::string_view table, int first_line);

}  // namespace sharecheck::python
