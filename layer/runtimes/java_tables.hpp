// The few functions of JNI and JVMTI that the layer calls, by their places in the tables that the specifications fix.
// Each may be called only on a thread that HotSpot::waiting_frame accepts.
#pragma once

#include <array>
#include <cstdint>

#include "layer/platform.hpp"

namespace sharecheck::java {

using MethodId = struct OpaqueMethod*;
using Reference = struct OpaqueObject*;

struct RawFrame {
    MethodId method;
    alignas(8) std::int64_t location;  // Negative in a native method.
};

struct LineStart {
    alignas(8) std::int64_t location;
    std::int32_t line;
};

// The JVM owns these objects. Each begins with the address of its table, and each function returns 0 for success.
class Table {
protected:
    template <std::size_t slot, class Result = std::int32_t, class... Arguments>
    Result call(Arguments... arguments) {
        return reinterpret_cast<Result(SHARECHECK_CALL*)(Table*, Arguments...)>(functions_[slot])(this, arguments...);
    }

private:
    void* const* functions_;
};

// JNIEnv.
struct Jni : Table {
    void delete_local_ref(Reference reference) { call<23, void>(reference); }
};

// jvmtiEnv.
struct Jvmti : Table {
    bool get_current_thread(Reference* thread) { return call<17>(thread) == 0; }
    void deallocate(void* memory) { call<46>(memory); }
    bool get_class_signature(Reference type, char** text) { return call<47>(type, text, no_text) == 0; }
    bool get_source_file_name(Reference type, char** text) { return call<49>(type, text) == 0; }
    bool get_method_name(MethodId method, char** text) { return call<63>(method, text, no_text, no_text) == 0; }
    bool get_method_declaring_class(MethodId method, Reference* type) { return call<64>(method, type) == 0; }
    bool get_line_number_table(MethodId method, std::int32_t* count, LineStart** lines) {
        return call<69>(method, count, lines) == 0;
    }
    bool get_stack_trace(Reference thread, std::int32_t room, RawFrame* frames, std::int32_t* count) {
        return call<103>(thread, std::int32_t{0}, room, frames, count) == 0;
    }
    // Neither capability changes how the JVM runs or compiles a program.
    void add_files_and_lines() {
        constexpr std::uint32_t can_get_source_file_name = 1U << 11, can_get_line_numbers = 1U << 12;
        const std::array<std::uint32_t, 4> capabilities{can_get_source_file_name | can_get_line_numbers};
        call<141>(capabilities.data());
    }

private:
    static constexpr char** no_text = nullptr;
};

// JavaVM. Any thread may ask for its Jni.
struct Vm : Table {
    // Null on a thread that is not attached.
    Jni* jni() { return get_env<Jni>(0x00010006); }
    Jvmti* new_jvmti() { return get_env<Jvmti>(0x30010100); }

private:
    template <class Env>
    Env* get_env(std::int32_t version) {
        Env* env = nullptr;
        return call<6>(&env, version) == 0 ? env : nullptr;
    }
};

using GetCreatedVms = std::int32_t(SHARECHECK_CALL*)(Vm** vms, std::int32_t room, std::int32_t* count);

}  // namespace sharecheck::java
