// Races that the rules cannot follow. test_unchecked_races.py reads what the report says of them.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

void read_through_a_persistent_mapping(Elsewhere& sibling) {
    constexpr GLbitfield access = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    const GLuint buffer = buffer_with_storage(access | GL_DYNAMIC_STORAGE_BIT);
    const void* bytes = GL(glMapBufferRange)(GL_ARRAY_BUFFER, 0, sizeof some_bytes, access);
    REQUIRE(bytes);
    glFinish();
    sibling([&] { write_bytes(buffer); });
    REQUIRE(*static_cast<const GLubyte*>(bytes) == 0);
}

void upload_through_a_high_unit(Elsewhere& sibling) {
    const GLuint texture = one_level();
    glFinish();
    sibling([&] {
        GL(glActiveTexture)(GL_TEXTURE0 + 64);
        upload_level<0>(texture);
    });
    sample(texture);
}

void run_an_unflushed_assembly_program(Elsewhere& sibling) {
    const std::string text = "!!ARBvp1.0\nMOV result.position, vertex.position;\nEND";
    const GLuint program = generated(GL(glGenProgramsARB));
    sibling([&] {
        GL(glBindProgramARB)(GL_VERTEX_PROGRAM_ARB, program);
        GL(glProgramStringARB)
        (GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, static_cast<GLsizei>(text.size()), text.data());
    });
    GL(glBindProgramARB)(GL_VERTEX_PROGRAM_ARB, program);
    glEnable(GL_VERTEX_PROGRAM_ARB);
    draw();
}

}  // namespace

SILENT(races_out_of_sight, "change-not-flushed") {
    const Renderer renderer;
    Elsewhere sibling(renderer);
    read_through_a_persistent_mapping(sibling);
    upload_through_a_high_unit(sibling);
    run_an_unflushed_assembly_program(sibling);
}

}  // namespace scenario::races
