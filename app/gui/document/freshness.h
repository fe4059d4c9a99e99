#pragma once

#include "core/workbench/workbench.h"

#include <algorithm>

// The window's one rule for which result is current. Whoever asks for work stamps its inputs with
// Document::stamp(), and keeps the stamp beside the result. The result is current for as long as stamping the
// inputs that are wanted now gives an equal stamp.
namespace p3m::gui {

/// All that a result depends on.
template <class Inputs>
struct Stamp {
    Inputs inputs;
    std::uint64_t filesVersion = 0;
    bool operator==(const Stamp&) const = default;
};

/// Counts how often a file that was read has been found changed.
class FilesVersion {
public:
    std::uint64_t number() const { return number_; }

    /// Adds the files that a system was read from.
    void note(const SystemSummary& system) {
        if (system.snapshot)
            for (const FileIdentity& file : system.snapshot->files)
                if (std::ranges::find(files_, file) == files_.end())
                    files_.push_back(file);
    }

    /// Looks at the files. After a change every result is computed again, and so notes its files anew.
    void check() {
        if (areUnchanged(files_))
            return;
        files_.clear();
        ++number_;
    }

private:
    FileIdentities files_;
    std::uint64_t number_ = 0;
};

} // namespace p3m::gui
