// Answers the model's questions from the calls recorded so far. One thread uses it.
#pragma once

#include "trace/replay/configs.hpp"
#include "trace/replay/position.hpp"
#include "trace/replay/programs.hpp"

namespace sharecheck::trace {

class RecordedFacts final : public Facts {
public:
    explicit RecordedFacts(const Position& position) : position_(position) {}

    // Nothing in a file says that it was trimmed, or that a forked child wrote it. Only its calls can.
    void saw_setup();
    void saw_context_use();
    void saw_earlier_life() { beginning_ = Beginning::mid_life; }
    bool began_with_program() const { return beginning_ != Beginning::mid_life; }

    std::optional<std::string> thread_name() override;
    std::optional<bool> has_current_context() override;
    std::optional<Config> config(Api api, DisplayHandle display, Word handle) override;
    std::optional<Config> visual(DisplayHandle display, Visual visual) override;
    std::optional<DcFacts> device_context(SurfaceHandle dc) override;
    std::optional<std::vector<Resource>> resources(ProgramName program) override;
    std::optional<std::vector<VertexInput>> vertex_inputs(ProgramName program) override {
        return programs.vertex_inputs(program);
    }
    std::optional<std::uint32_t> unit_of(ProgramName program, const Resource& resource) override;

    Configs configs;
    Programs programs;
    bool has_thread_ids = true;
    bool lacked_resources = false;  // The model asked about a program that we know too little of.

private:
    enum class Beginning : std::uint8_t { undecided, with_program, mid_life };

    const Position& position_;
    Beginning beginning_ = Beginning::undecided;
};

}  // namespace sharecheck::trace
