#pragma once

#include "core/engines/namd/keywords.h"
#include "core/io/input/input_file.h"

namespace p3m::engines::namd {

/// The text of one file of Tcl, which knows the line of any part of itself.
class TclSource {
public:
    /// Its lines get `name` as that of their file.
    TclSource(const io::InputFile& file, std::string name, const Job& job);
    TclSource(const TclSource&) = delete;
    TclSource& operator=(const TclSource&) = delete;

    std::string_view text() const { return text_; }
    /// These take a part of text().
    std::string where(std::string_view part) const;
    /// A keyword with the lines of this command, and without a name or a value.
    Keyword keywordAt(std::string_view command) const;

private:
    /// From 0.
    std::size_t lineOf(const char* letter) const;

    std::string name_;
    std::string text_;
    std::vector<std::size_t> lineStarts_; ///< and the end of the text
};

} // namespace p3m::engines::namd
