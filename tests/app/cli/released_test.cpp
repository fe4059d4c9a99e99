#include "tests/app/cli/run_p3mx.h"

#include <QFile>

using namespace p3m;

/// A file that release 1.0 saved, beside what that release printed for it.
class ReleasedTest : public QObject {
    Q_OBJECT

    /// Lists the places where `now` lacks a key of `then`, or has another value there.
    static void compare(const QJsonValue& then, const QJsonValue& now, const QString& place,
                        QStringList& faults) {
        // Wording may change.
        const bool mayDiffer = place.startsWith(".verdict.") || place == ".warnings";
        if (mayDiffer && then.type() == now.type())
            return;
        if (then.isObject()) {
            for (const QString& key : then.toObject().keys())
                compare(then[key], now[key], place + "." + key, faults);
        } else if (then.isArray()) {
            for (qsizetype index = 0; index < then.toArray().size(); ++index)
                compare(then[index], now[index], place + "." + QString::number(index), faults);
        } else if (then.isDouble() && now.isDouble()
                       ? std::abs(now.toDouble() - then.toDouble()) > 1e-4 * std::abs(then.toDouble())
                       : now != then) {
            faults << place;
        }
    }

private slots:
    void savedWorkGivesTheSameKeysAndNumbers() {
        QFile recorded(test::sourcePath("tests/data/saved/release-1.0-validated.json"));
        QVERIFY(recorded.open(QIODevice::ReadOnly));
        const QJsonValue then = QJsonDocument::fromJson(recorded.readAll()).object();
        QCOMPARE(then["curve"].toArray().size(), 3);
        const auto run =
            test::runP3mx("validate --json", {test::sourcePath("tests/data/saved/release-1.0.json")});
        QCOMPARE(run.status, 0);
        QStringList faults;
        compare(then, run.json(), {}, faults);
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join(' ')));
    }

    // Release 1.0 gave the rms force over all pairs as force_scale.force. It is still in `reference`.
    void theForceScaleOfMoleculesLeavesOutExcludedPairs() {
        const QJsonValue water = test::runP3mx("validate --json --alpha 0.3",
                                               {test::sourcePath("resources/examples/water/in.water")})
                                     .json();
        P3M_COMPARE_RELATIVE(water["force_scale"]["force"].toDouble(), 26.804833, 1e-6);
        P3M_COMPARE_RELATIVE(water["reference"]["rms_force"].toDouble(), 91.611600, 1e-6);
    }
};

P3M_TEST_SUITE(ReleasedTest)
#include "released_test.moc"
