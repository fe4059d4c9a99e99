#pragma once

#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace p3m {

/// A value in a JSON file that knows its place, so that every error can name the key.
class JsonValue {
public:
    JsonValue(const nlohmann::json& value, std::string place) : value_(value), place_(std::move(place)) {}

    /// Requires an object with no keys but these: a misspelt one must not be ignored.
    void allowKeys(std::initializer_list<std::string_view> keys) const {
        require(value_.is_object(), "an object");
        for (const auto& item : value_.items())
            if (std::ranges::find(keys, item.key()) == keys.end())
                throw InputError(prefix() + "unknown key " + inQuotes(item.key()) + ".");
    }

    /// A key that is absent or null has no value.
    std::optional<JsonValue> find(const std::string& key) const {
        require(value_.is_object(), "an object");
        const auto found = value_.find(key);
        if (found == value_.end() || found->is_null())
            return std::nullopt;
        return JsonValue(*found, place_.empty() ? key : place_ + "." + key);
    }

    JsonValue at(const std::string& key) const {
        if (auto found = find(key))
            return *found;
        throw InputError(prefix() + "the key " + inQuotes(key) + " is missing.");
    }

    /// Sets the target to convert(value) if the key has one.
    template <class Target, class Convert>
    void read(const std::string& key, Target& target, const Convert& convert) const {
        if (const auto found = find(key))
            target = std::invoke(convert, *found);
    }

    /// As read(), for text that a parser of the command line's syntax understands.
    template <class Target, class Parse>
    void parse(const std::string& key, Target& target, const Parse& parser) const {
        if (const auto found = find(key)) {
            const std::string written = found->value_.is_number() ? found->value_.dump() : found->text();
            try {
                target = parser(written);
            } catch (const InputError& error) {
                throw InputError(found->prefix() + error.what());
            }
        }
    }

    std::vector<JsonValue> items(std::optional<std::size_t> count = std::nullopt) const {
        require(value_.is_array() && (!count || value_.size() == *count),
                count ? "a list of " + std::to_string(*count) : "a list");
        std::vector<JsonValue> all;
        for (const nlohmann::json& item : value_)
            all.emplace_back(item, place_ + "[" + std::to_string(all.size()) + "]");
        return all;
    }

    std::vector<std::string> keys() const {
        require(value_.is_object(), "an object");
        std::vector<std::string> all;
        for (const auto& item : value_.items())
            all.push_back(item.key());
        return all;
    }

    std::vector<std::string> texts() const {
        std::vector<std::string> all;
        for (const JsonValue& item : items())
            all.push_back(item.text());
        return all;
    }

    std::string text() const {
        require(value_.is_string(), "text");
        return value_.get<std::string>();
    }

    /// An object as JSON text, for one that is read later.
    std::string objectText() const {
        require(value_.is_object(), "an object");
        return value_.dump();
    }

    double real() const {
        require(value_.is_number(), "a number");
        return value_.get<double>();
    }

    bool boolean() const {
        require(value_.is_boolean(), "true or false");
        return value_.get<bool>();
    }

    template <class Integer>
    Integer whole() const {
        const bool fits =
            value_.is_number_unsigned()
                ? std::in_range<Integer>(value_.get<std::uint64_t>())
                : value_.is_number_integer() && std::in_range<Integer>(value_.get<std::int64_t>());
        require(fits, "a whole number in range");
        return value_.get<Integer>();
    }

private:
    std::string prefix() const { return place_.empty() ? "" : "at " + inQuotes(place_) + ": "; }

    void require(bool holds, const std::string& expected) const {
        if (!holds)
            throw InputError(prefix() + "expected " + expected + ", found " +
                             (value_.is_structured() ? std::string("an ") + value_.type_name()
                              : value_.is_string()   ? inQuotes(value_.get<std::string>())
                                                     : value_.dump()) +
                             ".");
    }

    const nlohmann::json& value_;
    std::string place_;
};

} // namespace p3m
