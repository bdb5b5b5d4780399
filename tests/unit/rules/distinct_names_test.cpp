// The search for distinct names at sizes that are too slow on a real driver.
#include "rules/objects/state/distinct_names.hpp"

#include <doctest/doctest.h>

#include <deque>
#include <set>
#include <utility>

#include "rules/objects/state/deletion.hpp"
#include "tests/unit/rules/process.hpp"

namespace sharecheck::test {
namespace {

// One share group's textures in a driver that always gives the lowest unused name.
class ReusingDriver final : public NameSource {
public:
    std::vector<Word> generate(std::size_t count) override {
        std::vector<Word> names;
        for (; names.size() < count; ++lowest_free_) {
            if (lowest_free_ >= used_.size()) used_.resize(2 * lowest_free_);
            if (!std::exchange(used_[lowest_free_], true)) names.push_back(lowest_free_);
        }
        held += count;
        generated += count;
        return names;
    }
    void free(std::span<const Word> names) {
        for (const Word name : names) {
            if (!std::exchange(used_[name], false)) FAIL("a name is deleted twice");
            lowest_free_ = std::min(lowest_free_, name);
        }
        held -= names.size();
    }
    std::function<void(std::span<const Word>)> find_deleter() override {
        if (!has_deleter) return nullptr;
        return [this](std::span<const Word> names) { free(names); };
    }

    std::size_t held = 0, generated = 0;
    bool has_deleter = true;

private:
    std::vector<char> used_;
    Word lowest_free_ = 1;
};

struct DistinctProcess : Wgl {
    DistinctProcess() { checker.model.objects.groups.distinct = std::make_unique<NameRegister>(); }

    ReusingDriver& open_window() {
        const Word context = 0x1000 + drivers.size();
        main.create(dc).returns(context);
        main.bind(context, dc).returns(accepted);
        return drivers.emplace_back();
    }
    Word generate_texture() {
        const GlCall call{*main.call_gl(), 1, Function::glGenTextures};
        const Word name = generate_distinct(call, drivers.back(), 1).at(0);
        generate(call, Kind::texture, name);
        return name;
    }
    void delete_texture(Word name) {
        delete_name({*main.call_gl(), 2, Function::glDeleteTextures}, Kind::texture, name);
        drivers.back().free({&name, 1});
    }

    std::deque<ReusingDriver> drivers;
};

}  // namespace

TEST_CASE_FIXTURE(DistinctProcess, "hundreds of groups get distinct names, and keep few of the driver's") {
    constexpr std::size_t groups = 250, each = 4;
    std::set<Word> names;
    for (std::size_t group = 0; group < groups; ++group) {
        const ReusingDriver& driver = open_window();
        for (std::size_t made = 0; made < each; ++made) names.insert(generate_texture());
        REQUIRE(driver.held < 2 * each);
    }
    CHECK(names.size() == groups * each);
    CHECK(*names.rbegin() < 3000);
}

TEST_CASE_FIXTURE(DistinctProcess, "endless creation and deletion stays within bounds") {
    constexpr std::size_t cycles = 15'000;
    const ReusingDriver& driver = open_window();
    std::map<Word, std::size_t> last_seen;
    for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
        const Word name = generate_texture();
        if (last_seen.contains(name)) REQUIRE(cycle - last_seen[name] > 4096);
        last_seen[name] = cycle;
        delete_texture(name);
    }
    CHECK(last_seen.size() < 5000);
    CHECK(driver.held < 200);
    CHECK(driver.generated < 50 * cycles);
    CHECK(found().empty());
}

TEST_CASE_FIXTURE(DistinctProcess, "with no way to delete, the program gets the driver's own name") {
    ReusingDriver& driver = open_window();
    driver.has_deleter = false;
    CHECK(generate_texture() == 1);
    CHECK(driver.held == 1);
    CHECK(!can_make_distinct(*main.call_gl(), Kind::texture, 1));
    CHECK(can_make_distinct(*main.call_gl(), Kind::buffer, 1));
}

}  // namespace sharecheck::test
