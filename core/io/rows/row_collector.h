#pragma once

#include "core/io/rows/columns.h"
#include "core/io/rows/type_list.h"

namespace p3m::io {

/// Fills a frame from rows of one particle each.
class RowCollector {
public:
    /// The frame brings its cell, which scaled positions and image flags need.
    RowCollector(Columns columns, Frame frame, std::size_t expectedRows = 0);

    void add(const TextReader& text, const Fields& fields);
    /// Reads and adds this many rows.
    void addRows(TextReader& text, std::size_t count, char separator = ' ');
    /// Sorts by id, and refuses an id that occurs twice.
    Frame finish(const std::string& fileName);

private:
    Vec3 positionIn(const TextReader& text, const Fields& fields) const;

    Columns columns_;
    Frame frame_;
    TypeList types_;
    std::vector<std::int64_t> lines_; ///< beside the ids
};

} // namespace p3m::io
