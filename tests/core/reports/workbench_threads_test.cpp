#include "core/support/atomic_file.h"
#include "core/support/parallel.h"
#include "core/workbench/shared_results.h"
#include "core/workbench/workbench.h"
#include "tests/core/reports/random_frames.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

#include <atomic>
#include <thread>

using namespace p3m;

/// Small enough for the thread sanitizer. It cannot see into oneTBB, so all threads here are plain ones.
class WorkbenchThreadsTest : public QObject {
    Q_OBJECT

    static void onThreads(int count, const std::function<void(int)>& body) {
        std::vector<std::thread> threads;
        threads.reserve(count);
        for (int thread = 0; thread < count; ++thread)
            threads.emplace_back(body, thread);
        for (std::thread& thread : threads)
            thread.join();
    }

    static void spinUntil(const std::atomic<bool>& flag) {
        while (!flag)
            std::this_thread::yield();
    }

    /// Thread 0 works and thread 1 waits for it, until one of them is cancelled, if any. The work's result is
    /// the number of times that it was started, and a cancelled thread gets 0.
    static std::array<int, 2> resultsOfTwoAskers(std::optional<int> cancelled) {
        SharedResults<int, int> results(1);
        std::atomic<int> starts = 0;
        std::atomic<bool> working = false;
        std::atomic<bool> mayEnd = false;
        std::array<std::stop_source, 2> stops;
        std::array<int, 2> got{};
        const auto work = [&](const Job& job) {
            const int start = ++starts;
            working = true;
            spinUntil(mayEnd);
            job.throwIfCancelled();
            return start;
        };
        const auto whileWaiting = [&](double, std::string_view) {
            if (cancelled)
                stops.at(*cancelled).request_stop();
            mayEnd = cancelled != 1;
        };
        onThreads(2, [&](int thread) {
            Job job{stops.at(thread).get_token()};
            if (thread == 1) {
                job.onProgress = whileWaiting;
                spinUntil(working);
            }
            try {
                got.at(thread) = *results.findOrMake(7, job, work);
            } catch (const Cancelled&) {
                mayEnd = true;
            }
        });
        return got;
    }

private slots:
    void initTestCase() { setThreadCount(1); }
    void cleanupTestCase() { setThreadCount(0); }

    void twoAskersShareTheWork() { QCOMPARE(resultsOfTwoAskers({}), (std::array{1, 1})); }

    void cancellingOneAskerDoesNotFailTheOther() {
        QCOMPARE(resultsOfTwoAskers(0), (std::array{0, 2}));
        QCOMPARE(resultsOfTwoAskers(1), (std::array{1, 0}));
    }

    void allThreadsGetOneEwaldSum() {
        Workbench workbench;
        std::array<std::shared_ptr<const Reference>, 4> references;
        onThreads(4, [&](int thread) { references.at(thread) = workbench.reference({}); });
        for (const auto& reference : references)
            QCOMPARE(reference, references.front());
    }

    void framesAreReadAndMeasuredFromManyThreads() {
        constexpr int frames = 12;
        const QTemporaryDir folder;
        const std::filesystem::path path = folder.filePath("frames.xyz").toStdString();
        const std::string text = test::randomFrames(16, std::vector(frames, 10.0));
        writeFileAtomically(path, text);
        const auto systemOf = [&](int frame, double prefactor) {
            return SystemSettings{.snapshot = SnapshotSource{path, {}, frame}, .prefactor = prefactor};
        };
        std::array<double, frames> expected{};
        for (int frame = 0; frame < frames; ++frame)
            expected.at(frame) = Workbench().reference(systemOf(frame, 1))->rmsForce;

        Workbench workbench;
        std::atomic<int> right = 0;
        std::atomic<int> wrong = 0;
        onThreads(4, [&](int thread) {
            Random random(thread + 1);
            for (int round = 0; round < 30; ++round) {
                const int frame = static_cast<int>(random.below(frames));
                const double prefactor = 1 + thread % 2;
                const SystemSettings system = systemOf(frame, prefactor);
                const bool cancels = round % 3 == 0;
                std::stop_source stop;
                const Job job{stop.get_token(), [&](double, std::string_view) {
                                  if (cancels)
                                      stop.request_stop();
                              }};
                try {
                    const bool isRight =
                        workbench.reference(system, job)->rmsForce == prefactor * expected.at(frame) &&
                        workbench.forceScale(system, job).force == prefactor * expected.at(frame) &&
                        workbench.frameCount(system, job) == frames &&
                        workbench.inhomogeneity(system, job).densityContrast >= 0;
                    ++(isRight ? right : wrong);
                } catch (const Cancelled&) {
                    wrong += cancels ? 0 : 1;
                }
            }
        });
        QCOMPARE(wrong, 0);
        QVERIFY(right >= 80);
    }
};

P3M_TEST_SUITE(WorkbenchThreadsTest)
#include "workbench_threads_test.moc"
