// Builds a JSON tree from the parser's events, and lets the items of one long list go as they come. The library's own
// callback could do that, but it searches a list again for each item. For json_node.cpp alone.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>

namespace sharecheck {

class JsonTreeBuilder {
public:
    using Json = nlohmann::json;
    using Offer = std::function<void(std::size_t index, Json& item)>;

    // `offer` gets each object in the root's member `list` once it is whole, and may empty it.
    JsonTreeBuilder(Json& root, std::string_view list, Offer offer)
        : next_(&root), list_(list), offer_(std::move(offer)) {}

    bool null() { return add(nullptr); }
    bool boolean(bool value) { return add(value); }
    bool number_integer(Json::number_integer_t value) { return add(value); }
    bool number_unsigned(Json::number_unsigned_t value) { return add(value); }
    bool number_float(Json::number_float_t value, const std::string&) { return add(value); }
    bool string(std::string& value) { return add(value); }
    bool binary(Json::binary_t& value) { return add(value); }
    bool start_object(std::size_t) { return add(Json::value_t::object); }
    bool start_array(std::size_t) { return add(Json::value_t::array); }

    bool key(std::string& name) {
        if (open_.size() == 1) is_in_list_ = name == list_;
        next_ = &(*open_.back())[name];
        return true;
    }
    bool end_array() {
        open_.pop_back();
        return true;
    }
    bool end_object() {
        if (is_in_list_ && open_.size() == 3 && open_[1]->is_array()) offer_(open_[1]->size() - 1, *open_.back());
        open_.pop_back();
        return true;
    }
    template <typename Error>
    bool parse_error(std::size_t, const std::string&, const Error& error) {
        throw error;
    }

private:
    bool add(Json value) {
        if (!open_.empty() && open_.back()->is_array()) next_ = &open_.back()->emplace_back();
        *next_ = std::move(value);
        if (next_->is_structured()) open_.push_back(next_);
        return true;
    }

    Json* next_;
    std::vector<Json*> open_;
    std::string_view list_;
    Offer offer_;
    bool is_in_list_ = false;
};

}  // namespace sharecheck
