#include "tools/command/symbols/dwarf/lines.hpp"

#include <algorithm>
#include <utility>

#include "tools/command/diagnostics.hpp"

namespace sharecheck::dwarf {

// What the header says about the program's opcodes.
struct LineTable::Opcodes {
    Opcodes(ByteReader& header, const Encoding& encoding) : instruction_size(header.u8()) {
        header.skip(encoding.version >= 4 ? 2 : 1);  // Operations in an instruction, and default_is_stmt.
        line_base = header.u8();
        if (line_base >= 128) line_base -= 256;
        line_range = header.u8();
        first_special = header.u8();
        if (line_range == 0 || first_special == 0) throw Malformed("a line table has no special opcodes");
        operand_counts = header.take(first_special - 1);
    }

    std::uint64_t address_step(unsigned special) const {
        return (special - first_special) / line_range * instruction_size;
    }
    std::uint32_t line_step(unsigned special) const { return line_base + (special - first_special) % line_range; }

    std::uint64_t instruction_size;
    std::uint32_t line_base = 0, line_range = 0, first_special = 0;
    std::string_view operand_counts;
};

LineTable::LineTable(const Unit& unit) {
    std::vector<Sequence> sequences;
    try {
        if (unit.root().stmt_list) read(unit, sequences);
    } catch (const Malformed& damage) {
        diagnose(std::string("passing over part of a line table: ") + damage.what());
    }
    sequences_ = RangeIndex(std::move(sequences));
}

void LineTable::read(const Unit& unit, std::vector<Sequence>& sequences) {
    Encoding encoding = unit.encoding();
    ByteReader section(unit.sections().line, unit.root().stmt_list.number);
    ByteReader table(section.take(read_length(section, encoding)));
    encoding.version = table.u16();
    if (encoding.version < 2 || encoding.version > 5) throw Malformed("unknown version");
    if (encoding.version == 5) table.skip(2);  // The sizes of an address and a segment.
    ByteReader header(table.take(table.number(encoding.offset_size)));
    const Opcodes opcodes(header, encoding);
    files_ = SourceFiles(unit, header, encoding);
    run(table, opcodes, unit.sections().lowest_address, sequences);
}

void LineTable::run(ByteReader& program, const Opcodes& opcodes, std::uint64_t lowest_address,
                    std::vector<Sequence>& sequences) {
    enum : std::uint8_t { extended, copy, advance_pc, advance_line, set_file, const_add_pc = 8, fixed_advance_pc };
    enum : std::uint8_t { end_sequence = 1, set_address };
    Row row;
    std::vector<Row> rows;
    const auto run_extended = [&](ByteReader instruction) {
        const std::uint8_t opcode = instruction.u8();
        if (opcode == set_address) row.address = instruction.number(instruction.left());
        if (opcode != end_sequence) return;
        if (!rows.empty() && rows.front().address >= lowest_address) {
            std::ranges::stable_sort(rows, {}, &Row::address);
            sequences.push_back({{rows.front().address, row.address}, std::move(rows)});
        }
        rows = {};
        row = {};
    };
    while (program.left() > 0) {
        const std::uint8_t opcode = program.u8();
        if (opcode >= opcodes.first_special) {
            row.address += opcodes.address_step(opcode);
            row.line += opcodes.line_step(opcode);
            rows.push_back(row);
            continue;
        }
        switch (opcode) {
            case extended: run_extended(ByteReader(program.take(program.uleb()))); break;
            case copy: rows.push_back(row); break;
            case advance_pc: row.address += program.uleb() * opcodes.instruction_size; break;
            case advance_line: row.line += program.sleb(); break;
            case set_file: row.file = program.uleb(); break;
            case const_add_pc: row.address += opcodes.address_step(255); break;
            case fixed_advance_pc: row.address += program.u16(); break;
            default:
                for (unsigned count = ByteReader(opcodes.operand_counts, opcode - 1).u8(); count > 0; --count)
                    program.uleb();
        }
    }
}

const LineTable::Row* LineTable::find(std::uint64_t address) const {
    const std::vector<const Sequence*> found = sequences_.holding(address);
    if (found.empty()) return nullptr;
    return &*std::prev(std::ranges::upper_bound(found.front()->rows, address, {}, &Row::address));
}

}  // namespace sharecheck::dwarf
