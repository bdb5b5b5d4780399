#include "layer/runtimes/java_methods.hpp"

#include <algorithm>
#include <optional>

namespace sharecheck::java {
namespace {

// What a JVMTI function allocates for its answer.
template <class T>
struct Answer {
    explicit Answer(Jvmti& jvmti) : owner(jvmti) {}
    Answer(const Answer&) = delete;
    ~Answer() {
        if (content) owner.deallocate(content);
    }

    Jvmti& owner;
    T* content = nullptr;
};

// The JVM writes a character beyond U+FFFF as two surrogates of three bytes each.
std::string standard_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto byte = [&](std::size_t index) -> unsigned { return static_cast<unsigned char>(text[index]); };
        const bool is_pair =
            text.size() >= 6 && byte(0) == 0xED && byte(1) >> 4 == 0xA && byte(3) == 0xED && byte(4) >> 4 == 0xB;
        if (is_pair) {
            const unsigned code =
                0x10000 + ((byte(1) & 15) << 16 | (byte(2) & 63) << 10 | (byte(4) & 15) << 6 | (byte(5) & 63));
            result += static_cast<char>(0xF0 | code >> 18);
            for (const int shift : {12, 6, 0}) result += static_cast<char>(0x80 | (code >> shift & 63));
        } else {
            result += text.front();
        }
        text.remove_prefix(is_pair ? 6 : 1);
    }
    return result;
}

// The names of these classes hold an address or a count, which differs from run to run. Only a hidden class has a dot
// in its signature, and the other two were not yet hidden before Java 15.
bool is_glue(std::string_view signature) {
    return signature.find('.') != std::string_view::npos || signature.find("$$Lambda$") != std::string_view::npos ||
           signature.starts_with("Ljava/lang/invoke/LambdaForm$");
}

// The signature is like "Lcom/example/Outer$Inner;".
const ScriptFunction& function_of(std::string_view signature, std::string_view method, const char* source) {
    std::string type(signature.substr(1, signature.size() - 2));
    const std::string file = source ? type.substr(0, type.rfind('/') + 1) + source : "";
    std::ranges::replace(type, '/', '.');
    return script_function("java", standard_utf8(type + "." + std::string(method)), standard_utf8(file));
}

std::optional<Method> ask_about(MethodId id, Visit& visit) {
    Jvmti& jvmti = visit.jvmti;
    Reference type = nullptr;
    if (!jvmti.get_method_declaring_class(id, &type)) return std::nullopt;
    Answer<char> signature(jvmti), name(jvmti), source(jvmti);
    const bool is_named =
        jvmti.get_class_signature(type, &signature.content) && jvmti.get_method_name(id, &name.content);
    const bool has_source = jvmti.get_source_file_name(type, &source.content);
    visit.release(type);
    if (!is_named) return std::nullopt;

    Method method{.id = id};
    if (is_glue(signature.content)) return method;
    method.function = &function_of(signature.content, name.content, has_source ? source.content : nullptr);
    Answer<LineStart> lines(jvmti);
    if (std::int32_t count = 0; jvmti.get_line_number_table(id, &count, &lines.content))
        method.lines.assign(lines.content, lines.content + count);
    std::ranges::sort(method.lines, {}, &LineStart::location);
    return method;
}

}  // namespace

void Visit::release(Reference reference) {
    if (references_to_leave-- <= 0) jni.delete_local_ref(reference);
}

std::uint32_t Method::line_at(std::int64_t location) const {
    const auto next = std::ranges::upper_bound(lines, location, {}, &LineStart::location);
    return next == lines.begin() ? 0 : static_cast<std::uint32_t>(std::prev(next)->line);
}

const Method* Methods::find(MethodId id, Visit& visit) {
    const std::uint64_t mixed = reinterpret_cast<std::uintptr_t>(id) * std::uint64_t{0x9E3779B97F4A7C15};
    Shared<const Method*>& recent = recent_[(mixed >> 40) % recent_.size()];
    if (const Method* method = recent; method && method->id == id) return method;

    std::unique_lock guard(lock_);
    auto known = all_.find(id);
    if (known == all_.end()) {
        guard.unlock();
        std::optional<Method> method = ask_about(id, visit);
        if (!method) return nullptr;
        guard.lock();
        known = all_.try_emplace(id, std::move(*method)).first;
    }
    recent = &known->second;
    return &known->second;
}

}  // namespace sharecheck::java
