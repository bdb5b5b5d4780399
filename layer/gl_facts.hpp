// The facts that GL itself gives, on any platform. Each query is one that the context's version has and that cannot
// fail, so glGetError stays as the program left it.
#pragma once

#include "rules/facts.hpp"

namespace sharecheck {

class GlFacts : public Facts {
public:
    bool sees_whole_process() const final { return true; }
    std::optional<DriverFacts> current_driver() final;
    std::optional<std::vector<Resource>> resources(ProgramName program) final;
    std::optional<std::vector<VertexInput>> vertex_inputs(ProgramName program) final;
    std::optional<std::uint32_t> unit_of(ProgramName program, const Resource& resource) final;

protected:
    ~GlFacts() = default;
    // The driver's own function, with no hook of ours in the way. Null when it has none.
    virtual void* driver_function(Function function) = 0;

private:
    // Does nothing, and returns zero, when the function is missing.
    template <class Result = void, class... Parameters>
    Result ask(Function function, Parameters... values);
    // Empty when the context cannot be asked about that name.
    std::optional<bool> is_linked(std::uint32_t program);
    int program_value(std::uint32_t program, std::uint32_t name);
    int interface_size(std::uint32_t program, std::uint32_t interface);
    int resource_value(std::uint32_t program, std::uint32_t interface, int index, std::uint32_t property);
    void add_uniforms(std::uint32_t program, std::vector<Resource>& resources);
};

}  // namespace sharecheck
