#pragma once

#include "core/engines/run.h"

#include <map>

namespace p3m::engines::gromacs {

/// The keys and values of a run. As in GROMACS, case, - and _ do not count in either.
class Parameters {
public:
    /// `file` is for messages. The user edits an .mdp file, but not a listing of one.
    Parameters(std::string file, bool isEditable);

    /// Takes a line of an .mdp file.
    void addInputLine(std::string_view line, std::size_t number);
    /// Takes a line of the listing that a log and gmx dump share, and passes over what holds no value.
    void addListedLine(std::string_view line, std::size_t number);
    /// The first value of a key counts.
    void addListed(std::string_view key, std::string_view value, std::size_t number = 0);
    /// For a key with several words, such as one for each group.
    void extendListed(std::string_view key, std::string_view words, std::size_t number = 0);

    const std::string& file() const { return file_; }
    bool isEditable() const { return isEditable_; }
    bool has(std::string_view key) const { return find(key) != nullptr; }

    /// Each takes GROMACS's default, for a key that is absent.
    std::string text(std::string_view key, std::string_view absent) const;
    bool is(std::string_view key, std::string_view absent,
            std::initializer_list<std::string_view> values) const;
    double number(std::string_view key, double absent) const;
    double positive(std::string_view key, double absent) const;
    int integer(std::string_view key, int absent, int lowest, int highest) const;
    /// Empty for a key that is absent.
    std::vector<double> numbers(std::string_view key) const;
    /// Whether one of the key's words is among these.
    bool lists(std::string_view key, std::string_view absent,
               std::initializer_list<std::string_view> words) const;

    /// Every line of an .mdp file that sets a key, in file order.
    std::vector<InputLine> lines() const;

    /// The user's lines that set these keys, in file order. For a listing, the keys themselves.
    std::vector<InputLine> linesOf(const std::vector<std::string_view>& keys) const;

    /// "file, line 12", or the file alone where the key has no line.
    std::string where(std::string_view key) const;
    [[noreturn]] void fail(std::string_view key, const std::string& expected) const;

private:
    struct Entry {
        std::string value;
        InputLine line;
    };

    const Entry* find(std::string_view key) const;

    std::string file_;
    bool isEditable_;
    bool isInGroupOptions_ = false; ///< the end of a listing, where a colon stands for the equals sign
    std::string heading_;           ///< the listing's last line that ends in a colon
    std::map<std::string, Entry> entries_;
};

/// In lower case, and without - and _.
std::string plainSpelling(std::string_view word);

} // namespace p3m::engines::gromacs
