#include "app/options/arguments.h"

#include <CLI/CLI.hpp>
#include <iostream>

namespace p3m {
namespace {

void describeTo(CLI::App& parser, const Usage& usage, Request& request) {
    parser.footer(usage.footer);
    if (!usage.file.empty())
        parser
            .add_option_function<std::string>(
                "FILE", [&request](const std::string& file) { request.file = file; }, usage.file)
            ->type_name("");
    for (const OptionText& text : usage.options) {
        const auto keep = [&request, name = text.name,
                           isFlag = text.value.empty()](const std::string& value) {
            request.options.emplace(name, isFlag ? "" : value);
        };
        CLI::Option* const option =
            text.value.empty()
                ? parser.add_flag(text.name, text.help)->disable_flag_override()
                : parser.add_option(text.name, CLI::callback_t(), text.help)->type_name(text.value);
        option->group(text.group)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)->each(keep);
    }
}

} // namespace

std::string forTerminal(std::string_view text) {
    std::string shown;
    for (std::size_t place = 0; place < text.size(); ++place) {
        const auto byte = static_cast<unsigned char>(text[place]);
        // U+0080 to U+009F are controls too.
        const bool isWide =
            byte == 0xC2 && place + 1 < text.size() && static_cast<unsigned char>(text[place + 1]) < 0xA0;
        const bool isControl = isWide || byte == 0x7F || (byte < ' ' && byte != '\n' && byte != '\t');
        shown += isControl ? '?' : text[place];
        place += isWide ? 1 : 0;
    }
    return shown;
}

int refuse(std::string_view program, std::string_view cause, int status) {
    std::cerr << program << ": " << forTerminal(cause) << '\n';
    return status;
}

std::variant<Request, int> parseArguments(const Usage& program, const std::vector<Usage>& commands, int count,
                                          char** arguments) {
    Request request;
    CLI::App parser(program.summary, program.name);
    parser.set_version_flag("--version", program.name + " " P3M_VERSION);
    parser.require_subcommand(0, 1);
    describeTo(parser, program, request);
    for (const Usage& command : commands)
        describeTo(*parser.add_subcommand(command.name, command.summary), command, request);
    try {
        parser.parse(count, arguments);
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() == 0)
            return parser.exit(error);
        return refuse(program.name, error.what() + (". See " + program.name + " --help."), misusedStatus);
    }
    for (const CLI::App* command : parser.get_subcommands())
        request.command = command->get_name();
    if (commands.empty() || !request.command.empty())
        return request;
    std::cerr << parser.help();
    return misusedStatus;
}

} // namespace p3m
