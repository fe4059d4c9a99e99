// Drags the real window's sliders at 60 events a second, and times what a user would wait for.
// Without a display it paints offscreen. An argument such as 1920x1080 sets the size.
#include "app/gui/document/measurer.h"
#include "app/gui/plots/error_plot.h"
#include "app/gui/widgets/slider_field.h"
#include "app/gui/window/main_window.h"
#include "app/gui/window/view_dock.h"

#include <QApplication>
#include <QSlider>

#include <cstdio>

namespace p3m::gui {
namespace {

using Clock = std::chrono::steady_clock;
constexpr double framePeriod = 1000.0 / 60;

double millisecondsSince(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

/// Times each event that the GUI thread handles. The window is repainted and flushed within one.
class TimedApplication : public QApplication {
public:
    using QApplication::QApplication;

    double longestEvent = 0;
    std::function<void()> afterEvent;

    bool notify(QObject* receiver, QEvent* event) override {
        const auto start = Clock::now();
        ++depth_;
        const bool handled = QApplication::notify(receiver, event);
        if (--depth_ == 0) {
            longestEvent = std::max(longestEvent, millisecondsSince(start));
            if (afterEvent)
                afterEvent();
        }
        return handled;
    }

private:
    int depth_ = 0;
};

class WindowBench : public QObject {
public:
    WindowBench(TimedApplication& application, QSize size) : application_(application), window_(document_) {
        window_.resize(size);
        window_.show();
        window_.plot().installEventFilter(this);
        connect(&window_.plot(), &QCustomPlot::afterReplot, this,
                [this] { replotted_ = document_.estimateIsCurrent(); });
        settle();
    }

    void timeDrags() {
        std::printf("Slider event to painted curve, in ms (goal: 95%% under 16)\n%-44s %8s %8s\n", "",
                    "median", "95%");
        printLatency("mesh from 4 to 128", "mesh", 128);
        printLatency("box", "box", 20);
        for (const int mesh : {32, 128}) {
            open({.method = {MeshSize{mesh, mesh, mesh}}});
            printLatency(QString("order, at mesh %1").arg(mesh), "order");
            printLatency(QString("cutoff, at mesh %1").arg(mesh), "cutoff");
        }
        Scenario family;
        for (int order = 1; order <= 6; ++order)
            family.pins.push_back({"order " + std::to_string(order), {}, {.order = order}});
        open(family);
        document_.validate();
        settle();
        printLatency("mesh, with six measured pins", "mesh", 128);
    }

    void timeKeepMeasuring() {
        int curves = 0;
        const auto counting = connect(&document_.measurer(), &Measurer::finished, this, [&] { ++curves; });
        std::printf("\nKeep measuring, 1,000 charges, %d α, during a drag\n", document_.alphaRange().count);
        for (const char* name : {"order", "cutoff", "mesh"}) {
            open(randomCharges(1000));
            document_.measurer().setFollowing(true);
            settle();
            curves = 0;
            const auto start = Clock::now();
            drag(name, name == std::string_view("order") ? 7 : 48, 120);
            std::printf("%-44s %8.1f curves a second\n", name, 1000 * curves / millisecondsSince(start));
        }
        disconnect(counting);
    }

    void timeHeavyWork() {
        Scenario heavy = randomCharges(100'000);
        heavy.seeds = 1000;
        open(heavy);
        application_.longestEvent = 0;
        document_.validate();
        drag("order", 7, 180);
        std::printf("\nWhile 100,000 charges are validated, in ms\n%-44s %8.1f (goal: under 50)\n",
                    "longest block of the GUI thread", application_.longestEvent);
        double slowest = 0;
        for (const int delay : {30, 100, 300, 1000, 3000}) {
            document_.validate();
            wait(delay);
            const auto start = Clock::now();
            document_.cancelWork();
            // The runner takes this up only once the cancelled work has returned.
            document_.measurer().runner().request([start](const Job&) { return millisecondsSince(start); },
                                                  [&](double taken) { slowest = std::max(slowest, taken); });
            settle();
        }
        std::printf("%-44s %8.1f (goal: under 100)\n", "Cancel until the work has stopped, at worst",
                    slowest);
    }

    void timeViews() {
        std::printf("\nLongest block of the GUI thread in a drag with a view open, 1,000 charges, in ms\n");
        for (const View* view : window_.views().views()) {
            open(randomCharges(1000));
            document_.showView(view->info().id);
            settle();
            application_.longestEvent = 0;
            drag("order", 7, 30);
            std::printf("%-44s %8.1f\n", qPrintable(view->info().title), application_.longestEvent);
        }
    }

protected:
    bool eventFilter(QObject* /*plot*/, QEvent* event) override {
        painted_ = painted_ || (replotted_ && event->type() == QEvent::Paint);
        return false;
    }

private:
    /// At the density of the paper's system.
    static Scenario randomCharges(std::int64_t count) {
        const double edge = std::cbrt(10.0 * static_cast<double>(count));
        return {
            .system = {.charges = {{count / 2, 1}, {count / 2, -1}}, .box = CellShape{{edge, edge, edge}}}};
    }

    static void wait(double milliseconds) {
        QEventLoop loop;
        QTimer::singleShot(std::max(0, qRound(milliseconds)), Qt::PreciseTimer, &loop, &QEventLoop::quit);
        loop.exec();
    }

    void settle() {
        QEventLoop loop;
        whenAllWorkIsDone(document_, loop, [&] { loop.quit(); });
        loop.exec();
    }

    void open(const Scenario& scenario) {
        document_.open("benchmark", Exploration{scenario});
        settle();
    }

    /// Goes to and fro, one stop for each event, up to `highest`. Gives the time from each event to its
    /// curve.
    std::vector<double> drag(const QString& name, double highest, int events) {
        const auto* control = window_.findChild<SliderField*>(name);
        QSlider& slider = *control->slider();
        std::vector<double> latencies;
        int direction = 1;
        slider.setSliderDown(true);
        for (int event = 0; event < events; ++event) {
            if (slider.value() == 0 || slider.value() == slider.maximum() || control->value() >= highest)
                direction = slider.value() == 0 ? 1 : -1;
            QEventLoop loop;
            replotted_ = painted_ = false;
            application_.afterEvent = [&] {
                if (painted_)
                    loop.quit();
            };
            const auto start = Clock::now();
            QTimer::singleShot(0, &loop, [&] {
                slider.setSliderPosition(slider.value() + direction);
                replotted_ = painted_ = false;
            });
            loop.exec();
            application_.afterEvent = {};
            latencies.push_back(millisecondsSince(start));
            wait(framePeriod - latencies.back());
        }
        slider.setSliderDown(false);
        return latencies;
    }

    void printLatency(const QString& label, const QString& slider, double highest = qInf()) {
        const Scenario before = document_.scenario();
        std::vector<double> latencies = drag(slider, highest, 200);
        std::ranges::sort(latencies);
        std::printf("%-44s %8.1f %8.1f\n", qPrintable(label), latencies[latencies.size() / 2],
                    latencies[latencies.size() * 95 / 100]);
        open(before);
    }

    TimedApplication& application_;
    Document document_;
    MainWindow window_;
    bool replotted_ = false;
    bool painted_ = false;
};

} // namespace
} // namespace p3m::gui

int main(int argumentCount, char** arguments) {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM") && qEnvironmentVariableIsEmpty("DISPLAY"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    p3m::gui::TimedApplication application(argumentCount, arguments);
    const QStringList size = QString(argumentCount > 1 ? arguments[1] : "1366x768").split('x');
    std::printf("The window at %s, on the platform %s\n\n", qPrintable(size.join(" × ")),
                qPrintable(QApplication::platformName()));
    p3m::gui::WindowBench bench(application, {size.value(0).toInt(), size.value(1).toInt()});
    bench.timeDrags();
    bench.timeKeepMeasuring();
    bench.timeHeavyWork();
    bench.timeViews();
}
