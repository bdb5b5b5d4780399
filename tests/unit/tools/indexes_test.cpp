// Each index gives what a search through everything gives, on seeded random cases.
#include <doctest/doctest.h>

#include <memory>
#include <random>

#include "tools/command/config/coverage.hpp"
#include "tools/command/config/nearest_site.hpp"
#include "tools/command/config/site_index.hpp"
#include "tools/command/symbols/range_index.hpp"
#ifndef _WIN32
#include <unistd.h>

#include "tools/command/symbols/elf/elf_symbols.hpp"
#endif

namespace sharecheck {
namespace {

struct Dice {
    std::size_t below(std::size_t bound) { return random() % bound; }
    std::string one_of(std::initializer_list<const char*> words) { return words.begin()[below(words.size())]; }
    std::vector<std::string> names(std::size_t count) {
        std::vector<std::string> result(count);
        for (std::string& name : result) name = one_of({"", "f", "g", "h"});
        return result;
    }

    std::mt19937 random{1};
};

TEST_CASE("the ranges that hold an address") {
    struct Item {
        AddressRange range;
        std::size_t number;
    };
    Dice dice;
    for (std::size_t count = 0; count < 40; ++count) {
        std::vector<Item> items;
        for (std::size_t number = 0; number < count; ++number) {
            const std::uint64_t begin = dice.below(100);
            items.push_back({{begin, begin + dice.below(dice.below(4) ? 5 : 80)}, number});
        }
        const RangeIndex index(items);
        for (std::uint64_t address = 0; address < 120; ++address) {
            std::vector<std::size_t> expected, found;
            for (const Item& item : items)
                if (item.range.holds(address)) expected.push_back(item.number);
            for (const Item* item : index.holding(address)) found.push_back(item->number);
            REQUIRE(found == expected);
        }
    }
}

#ifndef _WIN32
TEST_CASE("a symbol is the one that libdw names") {
    static constexpr Dwfl_Callbacks callbacks{dwfl_linux_proc_find_elf, [](auto...) { return -1; }, nullptr, nullptr};
    const std::unique_ptr<Dwfl, decltype(&dwfl_end)> session(dwfl_begin(&callbacks), dwfl_end);
    REQUIRE(dwfl_linux_proc_report(session.get(), getpid()) == 0);
    dwfl_report_end(session.get(), nullptr, nullptr);
    Dice dice;
    // This program has local and weak symbols, and the C library has many names for one function.
    for (const Dwarf_Addr inside :
         {reinterpret_cast<Dwarf_Addr>(&can_be_same), reinterpret_cast<Dwarf_Addr>(&getpid)}) {
        Dwfl_Module* module = dwfl_addrmodule(session.get(), inside);
        const ElfSymbols symbols(module);
        int named = 0;
        for (int round = 0; round < 400; ++round) {
            GElf_Sym symbol{};
            GElf_Addr address = 0;
            const auto index = static_cast<int>(dice.below(dwfl_module_getsymtab(module)));
            dwfl_module_getsym_info(module, index, &symbol, &address, nullptr, nullptr, nullptr);
            if (GELF_ST_TYPE(symbol.st_info) != STT_FUNC || symbol.st_shndx == SHN_UNDEF) continue;
            address += dice.below(symbol.st_size + 8);
            GElf_Off distance = 0;
            const char* name = dwfl_module_addrinfo(module, address, &distance, &symbol, nullptr, nullptr, nullptr);
            const char* ours = symbols.name_at(address);
            REQUIRE(std::string(ours ? ours : "") == (name && distance < symbol.st_size ? name : ""));
            named += ours != nullptr;
        }
        CHECK(named > 50);
    }
}
#endif

TEST_CASE("the suppressions that cover a finding") {
    Dice dice;
    const auto maybe = [&](std::initializer_list<const char*> words) {
        return dice.below(3) ? "" : dice.one_of(words);
    };
    std::vector<Suppression> suppressions(300);
    for (Suppression& each : suppressions)
        each = {.rule = maybe({"dc-leak", "*-leak", "d?-*", "*"}),
                .call = maybe({"glFlush", "gl*"}),
                .module = maybe({"VENDOR.dll", "libq.so", "/opt/*", "./libq.so.5"}),
                .function = maybe({"A::draw", "A::draw(int)", "*draw*", "old::h12", "old", "caf\xEF\xBF\xBD"}),
                .source = maybe({"a.cpp", "./src/", "SRC\\A.CPP", "caf?.c", "caf\xEF\xBF\xBD.c"}),
                .caller = maybe({"main", "A::*", "?"})};
    Coverage coverage(suppressions);
    std::size_t covered = 0;
    for (int round = 0; round < 300; ++round) {
        Violation violation{.rule = dice.one_of({"dc-leak", "context-leak"}),
                            .place = {.call = dice.one_of({"glFlush", "eglWaitGL"}), .stack = Stack(dice.below(4))}};
        for (Frame& frame : violation.place.stack)
            frame = {.function = dice.one_of({"", "main", "A<int>::draw(int)", "A::draw(int)", "f", "caf\xE9"}),
                     .file = dice.one_of({"", "/src/a.cpp", "C:\\src\\a.cpp", "/caf\xE9.c"}),
                     .module = dice.one_of({"vendor.DLL", "libq.so.5"}),
                     .module_path = dice.one_of({"", "/opt/libq.so.5"}),
                     .symbol = maybe({"old::h12", "o<T>ld"})};
        std::vector<const Suppression*> expected;
        for (const Suppression& each : suppressions)
            if (covers(each, violation)) expected.push_back(&each);
        REQUIRE(coverage.of(violation) == expected);
        covered += expected.size();
    }
    CHECK(covered > 3000);
}

TEST_CASE("a finding is compared with few of many suppressions") {
    std::vector<Suppression> suppressions;
    for (int number = 100; number < 1000; ++number)
        suppressions.push_back(
            {.rule = "dc-leak", .function = "*pass" + std::to_string(number), .source = "passes.cpp"});
    const Violation violation{.rule = "dc-leak", .place = {.stack = {{.function = "pass107", .file = "passes.cpp"}}}};
    CHECK(SuppressionIndex(suppressions).candidates(violation) == std::vector<std::size_t>{7});
}

TEST_CASE("the saved sites that a site can be") {
    Dice dice;
    const auto site = [&]() -> SiteNames {
        const std::string rule = dice.one_of({"dc-leak", "context-leak"});
        if (dice.below(20) == 0) return {.rule = rule};
        return {.rule = rule,
                .has_stack = true,
                .function = dice.names(1).front(),
                .file = dice.one_of({"", "a.c", "b.c"}),
                .top_module = dice.one_of({"", "app"}),
                .top_functions = dice.names(1 + dice.below(2)),
                .site_functions = dice.names(dice.below(4)),
                .top_has_source = dice.below(2) == 0,
                .site_has_source = dice.below(2) == 0};
    };
    SiteIndex index;
    std::vector<SiteNames> saved;
    for (int round = 0; round < 400; ++round)
        if (const SiteNames names = site(); index.add(names) == saved.size()) saved.push_back(names);
    std::size_t matches = 0;
    for (int round = 0; round < 300; ++round) {
        const SiteNames now = site();
        std::vector<std::size_t> expected;
        for (std::size_t number = 0; number < saved.size(); ++number)
            if (can_be_same(saved[number], now)) expected.push_back(number);
        REQUIRE(index.like(now) == expected);
        matches += expected.size();
    }
    CHECK(matches > 3000);
}

TEST_CASE("the nearest site that is free") {
    Dice dice;
    const auto details = [&] {
        return SiteDetails{{dice.below(3), dice.below(3), dice.below(2), dice.below(2)}, dice.below(12)};
    };
    std::vector<SiteDetails> sites(300);
    std::ranges::generate(sites, details);
    std::vector<std::size_t> choices;
    for (std::size_t site = 0; site < sites.size(); site += 1 + dice.below(2)) choices.push_back(site);
    NearestSite nearest(sites, choices);
    std::vector<bool> taken(sites.size());
    for (std::size_t round = 0; round <= choices.size(); ++round) {
        const SiteDetails wanted = details();
        std::optional<SiteMatch> expected;
        for (const std::size_t site : choices) {
            const auto [low, high] = std::minmax(sites[site].position, wanted.position);
            SiteMatch match{.distance = high - low, .site = site};
            for (std::size_t mark = 0; mark < wanted.marks.size(); ++mark)
                match.other_marks = 2 * match.other_marks + (sites[site].marks[mark] != wanted.marks[mark]);
            if (!taken[site] && (!expected || match < *expected)) expected = match;
        }
        REQUIRE(nearest.to(wanted, taken) == expected);
        REQUIRE(expected.has_value() == (round < choices.size()));
        if (expected) taken[expected->site] = true;
    }
}

}  // namespace
}  // namespace sharecheck
