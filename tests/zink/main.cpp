// zink-programs SEED...: runs each seed's program on zink, and prints a line of JSON that says which of its
// pixels differ from the in-order result. The exit status is 77 if there is no zink.
#include <iostream>
#include <nlohmann/json.hpp>
#include <set>

#include "tests/zink/generator.hpp"
#include "tests/zink/in_order.hpp"
#include "tests/zink/races.hpp"
#include "tests/zink/share_group.hpp"

namespace zink {
namespace {

using Json = nlohmann::json;

std::set<std::string_view> hazards_on(const ObjectSet& objects, const Program& program) {
    std::set<std::string_view> hazards;
    RaceFinder finder;
    for (const Step& step : program.steps) {
        for (const Race& race : finder.races_of(step))
            if (race.overlaps && objects[race.object]) hazards.insert(race.hazard);
        finder.add(step);
    }
    return hazards;
}

std::vector<std::string> labels_of(const ObjectSet& objects, unsigned seed) {
    std::vector<std::string> labels;
    for (int object = 0; object < object_count; ++object)
        if (objects[object]) labels.push_back(label_of(seed, object));
    return labels;
}

Json wrong_pixels(const Program& program, const Images& images) {
    const InOrderResult expected = run_in_order(program);
    Json wrong = Json::array();
    for (int object = 0; object < object_count; ++object) {
        for (int pixel = 0; pixel < pixel_count; ++pixel) {
            if (images[object][pixel] == expected.images[object][pixel]) continue;
            const ObjectSet& origins = expected.origins[object][pixel];
            wrong.push_back({{"object", label_of(program.seed, object)},
                             {"at", {pixel % side, pixel / side}},
                             {"is", images[object][pixel]},
                             {"in_order", expected.images[object][pixel]},
                             {"origins", labels_of(origins, program.seed)},
                             {"hazards", hazards_on(origins, program)}});
        }
    }
    return wrong;
}

Json outcome_of(const Program& program, const Images& images) {
    Json steps = Json::array();
    for (const Step& step : program.steps) steps.push_back(describe(step));
    return {{"seed", program.seed},
            {"synchronised", program.synchronised},
            {"steps", steps},
            {"wrong_pixels", wrong_pixels(program, images)}};
}

void run_seeds(const std::vector<unsigned>& seeds) {
    ShareGroup group;
    for (const unsigned seed : seeds) {
        const Program program = generate(seed);
        // Flushed, so that a crash in the driver shows how far it came.
        std::cout << outcome_of(program, group.run(program)) << '\n' << std::flush;
    }
}

}  // namespace
}  // namespace zink

int main(int count, char** arguments) {
    try {
        std::vector<unsigned> seeds;
        for (int index = 1; index < count; ++index) seeds.push_back(std::stoul(arguments[index]));
        zink::run_seeds(seeds);
    } catch (const zink::Unavailable& cause) {
        std::cerr << cause.what() << '\n';
        return 77;
    } catch (const std::exception& error) {
        std::cerr << "zink-programs: " << error.what() << '\n';
        return 3;
    }
}
