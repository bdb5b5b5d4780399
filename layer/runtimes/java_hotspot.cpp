#include "layer/runtimes/java_hotspot.hpp"

#include <algorithm>
#include <cstring>

#include "layer/runtimes/java_system.hpp"

namespace sharecheck::java {
namespace {

template <class T>
T value_at(std::uintptr_t address) {
    T value;
    std::memcpy(static_cast<void*>(&value), reinterpret_cast<const void*>(address), sizeof value);
    return value;
}

template <class T>
std::optional<T> exported_value(const std::string& name) {
    const void* address = platform::find_export(name.c_str());
    return address ? std::optional(value_at<T>(reinterpret_cast<std::uintptr_t>(address))) : std::nullopt;
}

// One of the arrays gHotSpotVMStructs, gHotSpotVMTypes and gHotSpotVMIntConstants.
class Description {
public:
    struct Key {
        const char* column;
        std::string_view text;
    };

    explicit Description(const char* kind) : prefix_(std::string("gHotSpotVM") + kind) {}

    // Of the first row that has all the keys. The last row has a null under the first key.
    template <class T>
    std::optional<T> look_up(std::initializer_list<Key> keys, const char* column) const {
        const auto first = exported_value<std::uintptr_t>(prefix_ + "s");
        const auto stride = exported_value<std::uint64_t>(prefix_ + "EntryArrayStride");
        const auto wanted = offset_of(column);
        if (!first || !*first || !stride || !*stride || !wanted) return std::nullopt;
        std::vector<std::pair<std::size_t, std::string_view>> tests;
        for (const Key& key : keys) {
            const auto offset = offset_of(key.column);
            if (!offset) return std::nullopt;
            tests.emplace_back(*offset, key.text);
        }
        for (std::uintptr_t row = *first; value_at<const char*>(row + tests[0].first); row += *stride)
            if (std::ranges::all_of(tests, [&](const auto& test) { return is_text(row + test.first, test.second); }))
                return value_at<T>(row + *wanted);
        return std::nullopt;
    }

    static bool is_text(std::uintptr_t pointer, std::string_view text) {
        const auto* found = value_at<const char*>(pointer);
        return found && found == text;
    }

private:
    std::optional<std::size_t> offset_of(const char* column) const {
        return exported_value<std::uint64_t>(prefix_ + "Entry" + column + "Offset");
    }

    std::string prefix_;
};

std::optional<std::size_t> field_offset(std::string_view type, std::string_view field) {
    return Description("Struct").look_up<std::uint64_t>({{"TypeName", type}, {"FieldName", field}}, "Offset");
}

std::optional<std::uintptr_t> static_field(std::string_view type, std::string_view field) {
    return Description("Struct").look_up<std::uintptr_t>({{"TypeName", type}, {"FieldName", field}}, "Address");
}

std::optional<std::size_t> type_size(std::string_view type) {
    return Description("Type").look_up<std::uint64_t>({{"TypeName", type}}, "Size");
}

// False for an option that this release does not have.
std::optional<bool> option(std::string_view name) {
    for (const char* type : {"JVMFlag", "Flag"}) {
        const auto all = static_field(type, "flags"), count = static_field(type, "numFlags");
        const auto size = type_size(type), text = field_offset(type, "_name"), value = field_offset(type, "_addr");
        if (!all || !count || !size || !text || !value) continue;
        for (std::size_t index = 0; index < value_at<std::size_t>(*count); ++index) {
            const std::uintptr_t flag = value_at<std::uintptr_t>(*all) + index * *size;
            if (Description::is_text(flag + *text, name)) return *value_at<const bool*>(flag + *value);
        }
        return false;
    }
    return std::nullopt;
}

}  // namespace

std::optional<HotSpot> HotSpot::find() {
    const auto size = type_size("JavaThread"), state = field_offset("JavaThread", "_thread_state");
    const auto anchor = field_offset("JavaThread", "_anchor"), sp = field_offset("JavaFrameAnchor", "_last_Java_sp");
    const auto own_os_thread = field_offset("JavaThread", "_osthread");
    const auto os_thread = own_os_thread ? own_os_thread : field_offset("Thread", "_osthread");
    const auto thread_id = field_offset("OSThread", "_thread_id");
    const auto in_native = Description("IntConstant").look_up<std::int32_t>({{"Name", "_thread_in_native"}}, "Value");
    const auto checks = option("CheckJNICalls"), critical = option("CriticalJNINatives");
    if (!size || !state || !anchor || !sp || !os_thread || !thread_id || !in_native || !checks || !critical)
        return std::nullopt;
    HotSpot found;
    found.checks_jni = *checks;
    found.allows_critical_natives = *critical;
    found.thread_size_ = *size;
    found.state_ = *state;
    found.last_java_sp_ = *anchor + *sp;
    found.os_thread_ = *os_thread;
    found.thread_id_ = *thread_id;
    found.in_native_ = *in_native;
    return found;
}

// A JNIEnv is a member of its JavaThread, at an offset that is not described. But HotSpot also keeps the JavaThread as
// a thread-specific value, and only one such value can lie just below the JNIEnv.
std::uintptr_t HotSpot::java_thread(const Jni& jni) const {
    const auto member = reinterpret_cast<std::uintptr_t>(&jni);
    if (const std::size_t offset = jni_offset_) return member - offset;
    std::uintptr_t nearest = 0;
    for (const std::uintptr_t value : platform::thread_specific_values())
        if (value < member && member - value < thread_size_) nearest = std::max(nearest, value);
    if (nearest) jni_offset_ = member - nearest;
    return nearest;
}

std::uintptr_t HotSpot::waiting_frame(const Jni& jni) const {
    const std::uintptr_t thread = java_thread(jni);
    if (!thread || value_at<std::int32_t>(thread + state_) != in_native_) return 0;
    const auto frame = value_at<std::uintptr_t>(thread + last_java_sp_);
    const auto os_thread = value_at<std::uintptr_t>(thread + os_thread_);
    return frame && value_at<std::uint32_t>(os_thread + thread_id_) == platform::system_thread_id() ? frame : 0;
}

}  // namespace sharecheck::java
