// Which images and buffers a shader's text writes, and whether it surely does.
#include "rules/objects/shader_source.hpp"

#include <doctest/doctest.h>

namespace sharecheck {
namespace {

Stores stores_of(const std::string& code) {
    return read_shader("buffer B { uint count; }; uniform image2D canvas, pair[2];" + code).stores;
}

const Stores none, surely_block{{"B", true}}, perhaps_block{{"B", false}};

TEST_CASE("a store counts only if main reaches it") {
    CHECK(stores_of("void put() { count = 1; } void step() { put(); } void main() { step(); }") == surely_block);
    CHECK(stores_of("void put(); void main() { put(); } void put() { count = 1; }") == surely_block);
    CHECK(stores_of("void put() { count = 1; } void main() {}") == none);
    CHECK(stores_of("void put() { count = 1; }") == perhaps_block);
    CHECK(stores_of("void main() { main(); }") == none);
}

TEST_CASE("a local or a parameter hides a global within its function") {
    CHECK(stores_of("void main() { uint count = 0; count += 2; }") == none);
    CHECK(stores_of("void twice(uint count) { count *= 2; } void main() { twice(count); }") == none);
    CHECK(stores_of("void own() { uint count; } void main() { own(); count = 1; }") == surely_block);
}

TEST_CASE("what is handed to a function that writes it may be written") {
    const std::string put = "void put(uint from, out uint to) { to = from; }";
    CHECK(stores_of(put + "void main() { put(max(1, 2), count); }") == perhaps_block);
    CHECK(stores_of(put + "void main() { uint own; put(count, own); }") == none);
    CHECK(stores_of("void paint(image2D on) { imageStore(on, p, c); } void main() { paint(canvas); }") ==
          Stores{{"canvas", false}});
}

TEST_CASE("a store to an array does not tell its binding") {
    CHECK(stores_of("void main() { imageStore(pair[1], p, imageLoad(pair[0], p)); }") == Stores{{"pair", false}});
}

}  // namespace
}  // namespace sharecheck
