// Which deleted objects a name table remembers, and what becomes of those that it forgets.
#include "rules/objects/names/name_table.hpp"

#include <doctest/doctest.h>

#include <set>

namespace sharecheck {
namespace {

constexpr Word remembered_names = 4096;

Object& create_buffer(NameTable& table, Word name) {
    return table.create(Kind::buffer, name, [](Kind kind) { return std::make_unique<Object>(kind); });
}

TEST_CASE("a name table forgets in the order of deletion, and never a live object") {
    NameTable table;
    constexpr Word last = remembered_names + 3;
    for (Word name = 1; name <= last; ++name) create_buffer(table, name);
    for (Word name = last; name > 1; --name) table.free_name(*table.find(name));
    for (Word name = last + 1; name <= last + 10; ++name) create_buffer(table, name);

    CHECK(table.find(last) == nullptr);
    CHECK(table.find(last - 1) == nullptr);
    CHECK(table.find(last - 2) != nullptr);
    CHECK(table.find(2) != nullptr);
    CHECK(table.find_live(1) != nullptr);
}

TEST_CASE("creating and deleting for ever reuses a bounded set of objects") {
    NameTable table;
    std::set<const Object*> used;
    constexpr Word last = 3 * remembered_names;
    for (Word name = 1; name <= last; ++name) {
        Object& object = create_buffer(table, name);
        used.insert(&object);
        table.free_name(object);
        table.free_name(object);
    }

    CHECK(used.size() == remembered_names + 1);
    CHECK(table.find(last - remembered_names) != nullptr);
    CHECK(table.find(last - remembered_names - 1) == nullptr);
    CHECK(table.empty());
}

}  // namespace
}  // namespace sharecheck
