#pragma once

#include "core/output/check_summary.h"
#include "core/reports/answer.h"

namespace p3m {

/// An answer in about 60 words, with all the rest in `details`. A text is empty where it does not apply.
struct Brief {
    /// A place on the scale of grades: fine up to 0, marginal up to 1, and coarse beyond. It is logarithmic.
    struct Mark {
        std::string label;
        double place = 0;
    };

    struct Line {
        enum class Kind { place, removed, added, kept };

        Kind kind = Kind::added;
        std::string text;
    };

    std::string subject; ///< "LAMMPS · 2004 particles · 275 K"
    std::optional<Grade> grade;
    std::string title;
    std::string advice;
    std::optional<Mark> now;
    std::optional<Mark> proposed;
    std::optional<Mark> worstStage; ///< if that is not the one shown
    std::vector<CheckSummary::Row> table;
    std::vector<Line> diff; ///< without the comments of `lines`
    std::string lines;      ///< to paste
    std::vector<std::string> cautions;
    std::size_t laterWarnings = 0; ///< how many of the details are warnings, which come first
    std::vector<std::string> details;
};

Brief briefOf(const SettingsAnswer& answer);

/// Where these effects lie on the scale of Brief::Mark. It agrees with gradeOf().
double placeOnScale(const Effects& effects);

} // namespace p3m
