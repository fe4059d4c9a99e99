#include "core/io/rows/type_list.h"

#include "core/io/input/text_reader.h"

namespace p3m::io {

void TypeList::append(Frame& frame, std::string_view name, std::string_view alias) {
    key_.assign(name).append(1, '\n').append(alias);
    const auto [entry, isNew] =
        indices_.try_emplace(key_, static_cast<std::uint32_t>(frame.typeNames.size()));
    if (isNew) {
        const bool nameIsNew = names_.emplace(name).second;
        frame.typeNames.push_back(printable(name) + (nameIsNew ? "" : "/" + printable(alias)));
        frame.typeAliases.push_back(printable(alias));
    }
    frame.types.push_back(entry->second);
}

} // namespace p3m::io
