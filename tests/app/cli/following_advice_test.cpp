// The proof that advice does no harm: seeded scripts are checked, edited as `check` says, and run whole in
// lmp. P3M_ADVICE_SEEDS=100 tries more of them, and P3M_ADVICE_FIRST_SEED others.
#include "tests/app/cli/run_p3mx.h"
#include "tests/support/lammps_systems.h"
#include "tests/support/seeded_scripts.h"

#include <QRegularExpression>

namespace p3m::test {

class FollowingAdviceTest : public QObject {
    Q_OBJECT

    /// The atoms of one step, as lmp dumps them.
    struct Moment {
        std::string data; ///< as a data file
        std::vector<Vec3> forces;
    };

    static std::vector<Moment> momentsIn(const QString& dump) {
        std::vector<Moment> moments;
        for (const QString& frame : dump.split("ITEM: TIMESTEP\n", Qt::SkipEmptyParts)) {
            const QStringList lines = frame.split('\n', Qt::SkipEmptyParts);
            QString data = "A moment\n\n" + lines[2] + " atoms\n2 atom types\n" + lines[4] + " xlo xhi\n" +
                           lines[5] + " ylo yhi\n" + lines[6] + " zlo zhi\n\nAtoms\n\n";
            std::vector<Vec3> forces;
            for (const QString& line : lines.mid(8)) {
                const QStringList words = line.split(' ', Qt::SkipEmptyParts);
                data += words.first(6).join(' ') + "\n";
                forces.push_back({words[6].toDouble(), words[7].toDouble(), words[8].toDouble()});
            }
            moments.push_back({data.toStdString(), forces});
        }
        return moments;
    }

    /// Runs the script whole. Gives the first and the last step of each of its runs.
    static std::vector<Moment> momentsOf(const EngineFolder& folder, const std::string& script) {
        const QString dump = "write_dump all custom moments id type q x y z fx fy fz modify sort id append "
                             "yes format float %.15g\n";
        static const QRegularExpression run("^((run|minimize) .*\n)", QRegularExpression::MultilineOption);
        folder.write("moments", "");
        folder.write("watched", QString::fromStdString(script)
                                    .replace(run, "run 0 post no\n" + dump + "\\1" + dump)
                                    .toStdString());
        folder.run("lmp", {"-in", "watched", "-log", "none", "-nocite"});
        return momentsIn(folder.read("moments"));
    }

    /// The rms difference of each moment's forces from those of a tight Ewald sum in lmp.
    static std::vector<double> trueErrorsOf(const EngineFolder& folder, const SeededScript& seeded,
                                            const std::vector<Moment>& moments) {
        std::string script;
        for (std::size_t index = 0; index < moments.size(); ++index) {
            const std::string name = "moment" + std::to_string(index);
            folder.write(name.c_str(), moments[index].data);
            script += "clear\n" + seeded.tightSetUp(name) +
                      "run 0 post no\nwrite_dump all custom tight id type q x y z fx fy fz modify sort id "
                      "append yes format float %.15g\n";
        }
        folder.write("reference", script);
        folder.run("lmp", {"-in", "reference", "-log", "none", "-nocite"});
        const std::vector<Moment> tight = momentsIn(folder.read("tight"));
        std::vector<double> errors;
        errors.reserve(moments.size());
        for (std::size_t index = 0; index < moments.size(); ++index)
            errors.push_back(rmsDifference(moments[index].forces, tight.at(index).forces));
        return errors;
    }

    static std::vector<Edit> editsIn(const QJsonValue& answer) {
        std::vector<Edit> edits;
        for (const auto& entry : answer["export"]["edits"].toArray()) {
            const QJsonObject edit = entry.toObject();
            edits.push_back(
                {edit["file"].toString().toStdString(), static_cast<std::size_t>(edit["line"].toInt()),
                 static_cast<std::size_t>(edit["remove"].toInt()), edit["insert"].toString().toStdString()});
        }
        return edits;
    }

    bool hasOpenMp_ = false;
    int edited_ = 0;

private slots:
    void initTestCase() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        hasOpenMp_ = EngineFolder().run("lmp", {"-h"}).contains("pppm/omp");
    }

    void noStageStopsOrGetsWorse_data() {
        QTest::addColumn<int>("seed");
        const int first = qEnvironmentVariableIntValue("P3M_ADVICE_FIRST_SEED");
        const int count = qEnvironmentVariableIsSet("P3M_ADVICE_SEEDS")
                              ? qEnvironmentVariableIntValue("P3M_ADVICE_SEEDS")
                              : 6;
        for (int seed = first; seed < first + count; ++seed)
            QTest::addRow("%d", seed) << seed;
    }

    void noStageStopsOrGetsWorse() {
        QFETCH(int, seed);
        const SeededScript seeded = seededScript(seed, hasOpenMp_);
        const EngineFolder folder;
        folder.write("data", seeded.data);
        QString options =
            "check --json" + QString(seeded.platform.empty() ? "" : " --platform ") + seeded.platform.c_str();
        if (seeded.target)
            options += " --target " + QString::number(*seeded.target);

        // Advice is for the stages that share one kspace_style, so a user asks once for each.
        std::string script = seeded.script;
        for (const int stage : seeded.firstStagesOfLines) {
            folder.write("in", script);
            const P3mxRun answer =
                runP3mx(options + " --stage " + QString::number(stage), {folder.path("in")});
            QVERIFY2(answer.status == 0, qPrintable(options + "\n" + script.c_str() + answer.errors));
            script = withEdits(script, "in", editsIn(answer.json()));
        }
        edited_ += script != seeded.script ? 1 : 0;
        const QString story = options + "\n" + seeded.script.c_str() + "became\n" + script.c_str();
        if (!seeded.takesAnyScheme)
            QVERIFY2(script.find("diff ad") == std::string::npos &&
                         script.find("stagger") == std::string::npos,
                     qPrintable(story));

        std::vector<Moment> moments = momentsOf(folder, seeded.script);
        const std::size_t count = moments.size();
        const QString fault = [&] {
            try {
                std::ranges::move(momentsOf(folder, script), std::back_inserter(moments));
                return QString();
            } catch (const std::runtime_error& error) {
                return QString(error.what());
            }
        }();
        QVERIFY2(fault.isEmpty(), qPrintable(story + fault));
        QCOMPARE(moments.size(), 2 * count);
        const std::vector<double> errors = trueErrorsOf(folder, seeded, moments);
        double worst = 0;
        for (std::size_t moment = 0; moment < count; ++moment)
            worst = std::max(worst, errors[count + moment] / seeded.target.value_or(errors[moment]));
        qInfo("%zu runs, %s: at worst %.3f of %s", count / 2, script == seeded.script ? "kept" : "edited",
              worst, seeded.target ? "the target" : "the error before");
        // The advice is for the starting atoms, and these have moved a little.
        QVERIFY2(worst <= 1.02, qPrintable(story));
    }

    void cleanupTestCase() { QVERIFY(edited_ > 0 || !isInstalled("lmp")); }
};

P3M_TEST_SUITE(FollowingAdviceTest)

} // namespace p3m::test

#include "following_advice_test.moc"
