// Decodes the entries of .debug_info by their abbreviations, and keeps the attributes that symbolising needs. Any
// thread may read a finished table.
#pragma once

#include <map>
#include <vector>

#include "tools/command/symbols/dwarf/forms.hpp"

namespace sharecheck::dwarf {

enum class Tag : std::uint64_t {
    end_of_children = 0,
    class_type = 0x02,
    enumeration_type = 0x04,
    structure_type = 0x13,
    union_type = 0x17,
    inlined_subroutine = 0x1D,
    module = 0x1E,
    subprogram = 0x2E,
    name_space = 0x39,
};

struct Entry {
    Tag tag = Tag::end_of_children;
    bool has_children = false;
    Value name, linkage_name;
    Value abstract_instance, declaration;  // Either says the rest.
    Value low_pc, high_pc, ranges;
    Value call_file, call_line;
    Value stmt_list, comp_dir, str_offsets_base, addr_base, rnglists_base;
};

// Both functions throw Malformed.
class Abbreviations {
public:
    // Stops at the given code if it is not 0, since one entry of each unit is enough to index a module.
    explicit Abbreviations(ByteReader table, std::uint64_t last_code = 0);

    Entry read_entry(ByteReader& reader, const Encoding& encoding) const;

private:
    struct Attribute {
        Value Entry::*field = nullptr;
        std::uint64_t form = 0, constant = 0;
    };
    struct Shape {
        Tag tag = Tag::end_of_children;
        bool has_children = false;
        std::vector<Attribute> attributes;
    };
    std::map<std::uint64_t, Shape> shapes_;
};

}  // namespace sharecheck::dwarf
