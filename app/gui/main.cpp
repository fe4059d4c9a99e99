#include "app/gui/lessons/lessons.h"
#include "app/gui/plots/figure.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "app/gui/window/main_window.h"
#include "app/gui/window/view_dock.h"
#include "app/options/arguments.h"
#include "core/support/atomic_file.h"
#include "core/support/memory.h"

#include <QApplication>
#include <QSettings>

#include <iostream>

namespace p3m::gui {
namespace {

struct WindowOptions {
    bool validate = false;
    bool present = false;
    std::string lesson;
    std::string screenshot;
    std::string view;
    std::string theme;
    std::pair<int, int> size{0, 0};
    EngineConsent consent = EngineConsent::unasked;
};

int refuse(const std::string& cause, int status) {
    return p3m::refuse("p3m-explorer", cause, status);
}

Usage windowUsage() {
    std::vector<OptionText> options = scenarioOptions();
    options.insert(options.end(),
                   {
                       {"Window", "--validate", "", "Press Validate"},
                       {"Window", "--lesson", "NAME", "Open a built-in lesson, or a lesson file"},
                       {"Window", "--view", "ID", "Open a secondary view"},
                       {"Window", "--theme", "light|dark", "By default the last one used"},
                       {"Window", "--present", "", "Presentation mode"},
                       {"Window", "--size", "WxH", "The window's size in pixels"},
                       {"Window", "--screenshot", "OUT.png",
                        "Once all work is done, save the window and exit; needs no display"},
                   });

    QStringList lessons;
    for (const BuiltInLesson& lesson : builtInLessons())
        lessons << "  " + lesson.name.leftJustified(20) + lesson.title;
    return {"p3m-explorer", "Shows how accurate a particle-mesh Ewald calculation is, and why.",
            "Examples:\n"
            "  p3m-explorer                                   the paper's 100 charges\n"
            "  p3m-explorer in.peptide                        checks a run\n"
            "  p3m-explorer dump.lammpstrj --frame -1 --validate\n"
            "  p3m-explorer conf.gro --topology topol.top --engine gromacs\n"
            "  p3m-explorer --generate slab --charges 200:+1,200:-1 --box 20 --validate\n"
            "  p3m-explorer --lesson figure-1 --screenshot figure-1.png\n\n"
            "Lessons:\n" +
                lessons.join('\n').toStdString(),
            "An engine's run, a snapshot, or a saved exploration", options};
}

/// Throws an InputError for a theme or a size that there is not.
WindowOptions windowOptionsOf(const ScenarioOptions& given) {
    const auto text = [&](const std::string& name) { return given.has(name) ? given.text(name) : ""; };
    WindowOptions options{given.has("--validate"), given.has("--present"), text("--lesson"),
                          text("--screenshot"),    text("--view"),         text("--theme")};
    if (given.has("--theme") && options.theme != "light" && options.theme != "dark")
        throw InputError("--theme is light or dark, not " + inQuotes(options.theme) + ".");
    // Nobody is there to ask for a screenshot.
    options.consent = given.has("--no-lmp")       ? EngineConsent::refused
                      : given.has("--screenshot") ? EngineConsent::given
                                                  : EngineConsent::unasked;
    if (given.has("--size")) {
        const QStringList sides = toQt(text("--size")).split('x');
        options.size = {sides.value(0).toInt(), sides.value(1).toInt()};
        if (const auto [shorter, longer] = std::minmax(options.size.first, options.size.second);
            sides.size() != 2 || shorter < 400 || longer > 8000)
            throw InputError("--size is such as 1366x768, with sides from 400 to 8000.");
    }
    return options;
}

/// Qt aborts where it cannot reach a display. This says why instead, and what works without one.
void explainMissingDisplay(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
    static QString firstWarning;
    if (type != QtFatalMsg) {
        if (firstWarning.isEmpty())
            firstWarning = message.trimmed();
        return;
    }
    std::_Exit(refuse("The window cannot open (" + firstWarning.toStdString() +
                          "). Without a display, use p3mx, or add --screenshot OUT.png.",
                      refusedStatus));
}

/// The offscreen platform warns of each thing that it cannot do for a window.
void dropWarnings(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
    if (type != QtWarningMsg)
        std::cerr << message.toStdString() << '\n';
}

/// The arguments of Document::open().
struct StartingPoint {
    Exploration exploration;
    QString file;
    Document::Change overrides;
};

void spanGivenAlphas(const ScenarioOptions& given, Scenario& scenario) {
    if (const std::vector<double> alphas = given.alphas(); alphas.size() > 1) {
        const auto [low, high] = std::ranges::minmax(alphas);
        scenario.alphaRange = {low, high, static_cast<int>(alphas.size())};
    }
}

/// The window may first have to ask for what the run lacks. The options then apply, but spare that answer.
Document::Change overridesOfARun(const ScenarioOptions& given) {
    return [&given](Scenario& scenario) {
        const SystemSettings answered = scenario.system;
        given.applyTo(scenario);
        scenario.system.snapshot = answered.snapshot;
        scenario.system.box = answered.box;
        spanGivenAlphas(given, scenario);
    };
}

/// A run is read here only to refuse bad options early. No engine may start before the window has asked.
ScenarioOptions withoutEngine(Request request) {
    if (!request.file.empty() && kindOfFile(request.file) == FileKind::run)
        request.options.emplace("--no-lmp", "");
    return {request.file, request.options};
}

StartingPoint startingPoint(const ScenarioOptions& given, const WindowOptions& options) {
    const std::filesystem::path& file = given.file();
    if (!options.lesson.empty() && !file.empty() && isExplorationFile(file))
        throw InputError("Give either saved work or --lesson, not both.");
    StartingPoint start{options.lesson.empty() ? Exploration{} : loadLesson(toQt(options.lesson)),
                        file.empty() ? QString() : pathText(std::filesystem::absolute(file)),
                        {}};
    Scenario& scenario = start.exploration.scenario;
    Presentation& presentation = start.exploration.presentation;
    try {
        Workbench workbench;
        start.exploration = given.exploration(workbench, start.exploration);
    } catch (const MissingInput&) {
        scenario.system.snapshot = SnapshotSource{.run = file};
        given.applyTo(scenario.system);
    }
    if (!file.empty() && kindOfFile(file) == FileKind::run) {
        presentation = presentationOfACheck();
        start.overrides = overridesOfARun(given);
    } else if (!file.empty() && options.lesson.empty() && kindOfFile(file) == FileKind::snapshot) {
        presentation.view = "configuration";
    }
    presentation.measure = presentation.measure || options.validate;
    if (!options.view.empty())
        presentation.view = options.view;
    spanGivenAlphas(given, scenario);
    requireValid(scenario);
    return start;
}

void requireKnownView(const MainWindow& window, const std::string& id) {
    QStringList known;
    for (const View* view : window.views().views()) {
        if (id.empty() || view->info().answersTo(toQt(id)))
            return;
        known << view->info().id;
    }
    throw InputError("Unknown view " + inQuotes(id) + ": choose one of " + known.join(", ").toStdString() +
                     ".");
}

/// The picture is saved even if it shows a problem, which then also decides the exit status.
int saveScreenshot(MainWindow& window, const Document& document, const std::string& path) {
    try {
        writeFileAtomically(path, toPng(window.grab().toImage()).toStdString());
    } catch (const InputError& error) {
        return refuse(error.what(), refusedStatus);
    }
    const QString problem = document.question() ? document.question()->message : document.problem();
    return problem.isEmpty() ? 0 : refuse(problem.toStdString(), refusedStatus);
}

int showWindow(char* program, const StartingPoint& start, const WindowOptions& options) {
    const bool hasDisplay =
        !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY");
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        if (!options.screenshot.empty())
            qputenv("QT_QPA_PLATFORM", "offscreen");
        else if (!hasDisplay)
            return refuse("There is no display to open the window on. Use p3mx, or add --screenshot OUT.png.",
                          refusedStatus);
    }
    int argumentCount = 1;
    qInstallMessageHandler(explainMissingDisplay);
    const QApplication application(argumentCount, &program);
    qInstallMessageHandler(options.screenshot.empty() ? nullptr : dropWarnings);
    QApplication::setApplicationName("p3m-explorer");
    QApplication::setDesktopFileName("org.p3mexplorer.P3MExplorer");

    const auto settings =
        options.screenshot.empty() ? std::make_unique<QSettings>("p3m-explorer", "window") : nullptr;
    Document document;
    document.setEngineConsent(options.consent);
    MainWindow window(document, settings.get());
    requireKnownView(window, options.view);
    if (!options.theme.empty())
        theme().setDark(options.theme == "dark");
    theme().setPresenting(options.present);
    if (options.size.first > 0)
        window.resize(options.size.first, options.size.second);
    else if (!options.screenshot.empty())
        window.resize(1366, 768);
    if (start.exploration != Exploration{})
        document.open("opening", start.exploration, start.file, start.overrides);
    else
        window.startAfresh();
    window.show();
    if (!options.screenshot.empty())
        whenAllWorkIsDone(document, window,
                          [&] { QApplication::exit(saveScreenshot(window, document, options.screenshot)); });
    return QApplication::exec();
}

int run(int argumentCount, char** arguments) {
    const auto parsed = parseArguments(windowUsage(), {}, argumentCount, arguments);
    if (const int* status = std::get_if<int>(&parsed))
        return *status;
    const ScenarioOptions given(std::get<Request>(parsed).file, std::get<Request>(parsed).options);
    WindowOptions options;
    try {
        options = windowOptionsOf(given);
    } catch (const InputError& error) {
        return refuse(error.what(), misusedStatus);
    }
    const ScenarioOptions guarded = withoutEngine(std::get<Request>(parsed));
    return showWindow(arguments[0], startingPoint(guarded, options), options);
}

} // namespace
} // namespace p3m::gui

int main(int argumentCount, char** arguments) {
    p3m::keepFreedMemory();
    try {
        return p3m::gui::run(argumentCount, arguments);
    } catch (const std::exception& error) {
        return p3m::gui::refuse(error.what(), p3m::refusedStatus);
    }
}
