#include "app/gui/jobs/job_runner.h"

#include <QTest>

#include <algorithm>
#include <atomic>
#include <random>

using namespace std::chrono_literals;
using p3m::gui::BackgroundJob;
using p3m::gui::Failure;
using p3m::gui::JobRunner;

/// Work that runs until the test lets it through.
struct Gate {
    std::atomic<bool> entered = false;
    std::atomic<bool> open = false;
    std::atomic<bool> left = false;

    auto work(int result, bool heedsStop = true) {
        return [this, result, heedsStop](const p3m::Job& job) {
            entered = true;
            while (!open && !(heedsStop && job.stop.stop_requested()))
                std::this_thread::sleep_for(200us);
            left = true;
            if (heedsStop)
                job.throwIfCancelled();
            return result;
        };
    }
};

namespace {

auto giving(int result) {
    return [result](const p3m::Job&) { return result; };
}

auto into(std::vector<int>& results) {
    return [&results](int result) { results.push_back(result); };
}

} // namespace

class JobRunnerTest : public QObject {
    Q_OBJECT

private slots:
    void aFailureNamesControlsInPlaceOfFlags() {
        try {
            throw p3m::InputError(R"(my--box.txt has "a --box", so give --box or --slab auto (--frames).)");
        } catch (...) {
            QCOMPARE(
                p3m::gui::currentFailure().message,
                R"(my--box.txt has "a --box", so give “Box” or “Slab” with an automatic factor (“Frames to average”).)");
        }
    }

    void worksElsewhereAndDeliversHere() {
        JobRunner runner;
        std::thread::id worker;
        std::thread::id receiver;
        runner.request([](const p3m::Job&) { return std::this_thread::get_id(); },
                       [&](std::thread::id id) {
                           worker = id;
                           receiver = std::this_thread::get_id();
                       });
        QVERIFY(runner.busy() && JobRunner::anyBusy());
        QTRY_VERIFY(!runner.busy());
        QVERIFY(!JobRunner::anyBusy());
        QVERIFY(receiver == std::this_thread::get_id() && worker != receiver);
    }

    void theLatestRequestWins_data() {
        QTest::addColumn<bool>("heedsStop");
        QTest::newRow("work that stops") << true;
        QTest::newRow("work that finishes regardless") << false;
    }
    void theLatestRequestWins() {
        QFETCH(bool, heedsStop);
        Gate gate;
        std::vector<int> results;
        JobRunner runner;
        runner.request(gate.work(1, heedsStop), into(results));
        QTRY_VERIFY(gate.entered);
        runner.request(giving(2), into(results));
        runner.request(giving(3), into(results));
        gate.open = true;
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(results, std::vector{3});
    }

    void patienceLetsYoungWorkFinish() {
        Gate gate;
        std::vector<int> results;
        JobRunner runner(1h);
        runner.request(gate.work(1), into(results));
        QTRY_VERIFY(gate.entered);
        runner.request(giving(2), into(results));
        runner.request(giving(3), into(results));
        gate.open = true;
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(results, (std::vector{1, 3}));
    }

    void patienceRunsOut() {
        Gate gate;
        std::vector<int> results;
        JobRunner runner(80ms);
        runner.request(gate.work(1), into(results));
        while (!gate.entered)
            std::this_thread::yield();
        runner.request(giving(2), into(results));
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(results, std::vector{2});
    }

    void nothingArrivesAfterCancel() {
        Gate gate;
        std::vector<int> results;
        JobRunner runner;
        gate.open = true;
        runner.request(
            [&](const BackgroundJob& job) {
                job.post([&] { results.push_back(0); });
                return gate.work(1)(job);
            },
            into(results));
        while (!gate.left) // without the event loop, so that both results are on their way
            std::this_thread::yield();
        runner.cancel();
        QVERIFY(!runner.busy());
        runner.request(giving(2), into(results));
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(results, std::vector{2});
    }

    void partialResultsAndProgressComeFirst() {
        std::vector<int> results;
        double progress = 0;
        JobRunner runner;
        connect(&runner, &JobRunner::progressed, this, [&](double fraction) { progress = fraction; });
        runner.request(
            [&](const BackgroundJob& job) {
                const std::jthread helper([&] { job.report(0.25, "helping"); });
                for (int part = 1; part <= 3; ++part)
                    job.post([&results, part] { results.push_back(part); });
                return 4;
            },
            into(results));
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(results, (std::vector{1, 2, 3, 4}));
        QCOMPARE(progress, 0.25);
    }

    void aFailureKeepsItsCause() {
        std::vector<int> results;
        Failure failure;
        JobRunner runner;
        connect(&runner, &JobRunner::failed, this, [&](const Failure& cause) { failure = cause; });
        runner.request([](const p3m::Job&) -> int { throw p3m::MissingInput(p3m::Need::cell, "no cell"); },
                       into(results));
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(failure.message, "no cell");
        QVERIFY(failure.need == p3m::Need::cell && results.empty());
    }

    void aResultMayRequestMore() {
        std::vector<int> results;
        JobRunner runner;
        runner.request(giving(1), [&](int first) { runner.request(giving(first + 1), into(results)); });
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(results, std::vector{2});
    }

    void destructionStopsTheWork() {
        Gate gate;
        std::vector<int> results;
        {
            JobRunner runner(1h);
            runner.request(gate.work(1), into(results));
            QTRY_VERIFY(gate.entered);
            runner.request(giving(2), into(results));
        }
        QVERIFY(gate.left && !JobRunner::anyBusy());
        QCoreApplication::processEvents();
        QVERIFY(results.empty());
    }

    void resultsNeverGoBackInTime() {
        std::mt19937 random(7);
        for (const auto patience : {0ms, 1ms}) {
            std::vector<int> results;
            JobRunner runner(patience);
            for (int number = 1; number <= 1000; ++number) {
                if (random() % 20 == 0)
                    runner.cancel();
                runner.request(
                    [number, pause = random() % 300](const p3m::Job& job) {
                        std::this_thread::sleep_for(std::chrono::microseconds(pause));
                        job.report(0.5, "halfway");
                        return number;
                    },
                    into(results));
                std::this_thread::sleep_for(std::chrono::microseconds(random() % 300));
                if (random() % 2 == 0)
                    QCoreApplication::processEvents();
            }
            QTRY_VERIFY(!runner.busy());
            QVERIFY(std::ranges::adjacent_find(results, std::greater_equal()) == results.end());
            QCOMPARE(results.back(), 1000);
        }
    }
};

QTEST_GUILESS_MAIN(JobRunnerTest)
#include "job_runner_test.moc"
