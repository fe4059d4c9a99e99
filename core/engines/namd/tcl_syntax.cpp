#include "core/engines/namd/tcl_syntax.h"

#include "core/io/limits.h"

#include <algorithm>

namespace p3m::engines::namd {
namespace {

class TclScanner {
public:
    /// Within brackets, `depth` is above 0, and "]" ends the script.
    TclScanner(std::string_view text, std::size_t depth) : text_(text), depth_(depth) {}

    std::size_t place() const { return std::min(at_, text_.size()); }

    std::optional<TclCommand> nextCommand() {
        for (skipBlanks(); !isAtEnd() && (endsCommand() || letter() == '#'); skipBlanks())
            if (letter() == '#')
                while (at_ < text_.size() && letter() != '\n')
                    step();
            else
                ++at_;
        if (isAtEnd())
            return std::nullopt;
        TclCommand command;
        const std::size_t start = at_;
        for (; !endsCommand(); skipBlanks()) {
            command.words.push_back(nextWord());
            command.text = text_.substr(start, place() - start);
        }
        return command;
    }

    void skipBrackets() {
        const std::string_view from = text_.substr(at_);
        if (depth_ >= limits::includeDepth)
            throw UnclosedTcl{from};
        TclScanner inner(from.substr(1), depth_ + 1);
        while (inner.nextCommand()) {
        }
        if (inner.letter() != ']')
            throw UnclosedTcl{from};
        at_ += inner.at_ + 2;
    }

private:
    char letter() const { return at_ < text_.size() ? text_[at_] : '\0'; }
    bool isAtEnd() const { return at_ >= text_.size() || (depth_ > 0 && letter() == ']'); }
    bool endsCommand() const { return isAtEnd() || letter() == '\n' || letter() == ';'; }
    bool isAtBlank() const {
        return letter() == ' ' || letter() == '\t' || letter() == '\r' || text_.substr(place(), 2) == "\\\n";
    }
    /// Past one letter, or a backslash and what it escapes.
    void step() { at_ += letter() == '\\' ? 2 : 1; }
    void skipBlanks() {
        while (isAtBlank())
            step();
    }
    void stepOrSkipBrackets() {
        if (letter() == '[')
            skipBrackets();
        else
            step();
    }

    TclWord nextWord() {
        const std::size_t start = at_;
        const char opening = letter();
        if (opening != '{' && opening != '"') {
            while (!endsCommand() && !isAtBlank())
                stepOrSkipBrackets();
            return {text_.substr(start, place() - start)};
        }
        ++at_;
        for (std::size_t open = 1; open > 0;) {
            if (at_ >= text_.size())
                throw UnclosedTcl{text_.substr(start)};
            if (letter() == (opening == '{' ? '}' : '"'))
                --open;
            else if (letter() == '{' && opening == '{')
                ++open;
            if (opening == '{')
                step();
            else
                stepOrSkipBrackets();
        }
        return {text_.substr(start + 1, at_ - start - 2), opening == '{'};
    }

    std::string_view text_;
    std::size_t depth_;
    std::size_t at_ = 0;
};

} // namespace

std::optional<TclCommand> takeCommand(std::string_view& script) {
    TclScanner scanner(script, 0);
    std::optional<TclCommand> command = scanner.nextCommand();
    script.remove_prefix(scanner.place());
    return command;
}

std::size_t lengthOfBrackets(std::string_view text) {
    TclScanner scanner(text, 0);
    scanner.skipBrackets();
    return scanner.place();
}

} // namespace p3m::engines::namd
