#pragma once

#include "core/io/input/text_reader.h"
#include "core/io/topology/gromacs.h"

#include <functional>
#include <map>
#include <set>

namespace p3m::io {

/// Follows #include, #define, #undef, #ifdef, #ifndef, #else and #endif, as grompp does.
class GromacsPreprocessor {
public:
    /// Gets each line that counts, without its comment. The reader is there to word errors.
    using Visit = std::function<void(const TextReader& text, std::string_view line)>;

    GromacsPreprocessor(const GromppOptions& options, Visit visit)
        : visit_(std::move(visit)), macros_(options.macros.begin(), options.macros.end()),
          givenFolders_(options.includeFolders) {}

    void run(Stream& stream, std::size_t depth = 0);
    /// The line with its macros replaced.
    std::string expanded(const TextReader& text, std::string_view line) const;
    /// Every file that was included, once, as it was found.
    const std::vector<std::filesystem::path>& includes() const { return includes_; }

private:
    void obey(const TextReader& text, std::string_view command, std::string_view argument, std::size_t depth);
    void include(const TextReader& text, std::string_view argument, std::size_t depth);

    Visit visit_;
    std::map<std::string, std::string, std::less<>> macros_;
    std::vector<std::filesystem::path> givenFolders_;
    std::vector<std::filesystem::path> includes_;
    std::set<std::filesystem::path> included_; ///< the same, with links resolved
    std::size_t includeCount_ = 0;
    std::uint64_t repeatedBytes_ = 0;
};

} // namespace p3m::io
