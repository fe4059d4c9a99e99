#include "core/engines/gromacs/dump.h"
#include "core/support/number_text.h"
#include "tests/core/engines/angstrom_runs.h"
#include "tests/support/mutants.h"

#include <QStringEncoder>

namespace p3m::test {

/// The files of all engines but LAMMPS, as people save them and as accidents leave them.
class DamagedRunsTest : public QObject {
    Q_OBJECT

    struct Sample {
        std::string name;
        std::string text;
    };

    static std::vector<Sample> samples() {
        return {{"run.mdp", smallMdp},
                {"md.log", smallMdrunLog},
                {"system.xml", smallSystemXml},
                {"state.xml", smallStateXml},
                {"amber.in", smallMdin},
                {"amber.out", smallMdout},
                {"run.namd", smallNamdConfiguration},
                {"namd.log", smallNamdLog}};
    }

    /// Opens the run that the file is part of, with every other file sound.
    OpenedRun open(const std::string& name, const std::string& bytes) const {
        const auto path = folder_.write(name, bytes);
        return openRun(name == "state.xml"    ? RunSource{system_, path}
                       : name == "system.xml" ? RunSource{path, state_}
                                              : RunSource{path});
    }

    static std::string encoded(const std::string& text, QStringConverter::Encoding encoding) {
        QStringEncoder encoder(encoding, QStringConverter::Flag::WriteBom);
        return QByteArray(encoder(QString::fromStdString(text))).toStdString();
    }

    static bool isSoundForARun(const Frame& frame) {
        return frame.cell && !frame.charges.empty() && isSound(frame);
    }

    static void verifyMutants(const Sample& sample,
                              const std::function<bool(const std::string&)>& isReadSoundly) {
        const MutantTally tally = tryMutants(sample.text, {sample.name.c_str()}, isReadSoundly);
        QCOMPARE(tally.fault, "");
        QVERIFY2(tally.refused > 0 && tally.read > 0, sample.name.c_str());
    }

    static ModelSystem twoMoleculesOf(ModelSystem system) {
        system.configuration.positions.resize(2 * system.moleculeSize);
        system.configuration.charges.resize(2 * system.moleculeSize);
        return system;
    }

    RunFolder folder_;
    std::filesystem::path system_ = folder_.write("sound-system.xml", smallSystemXml);
    std::filesystem::path state_ = folder_.write("sound-state.xml", smallStateXml);

private slots:
    void initTestCase() {
        folder_.writeWater(twoMoleculesOf(threeSiteWater()));
        writeSmallAtoms(folder_);
    }

    void readsSavedVariants() {
        for (const Sample& sample : samples()) {
            const OpenedRun clean = open(sample.name, sample.text);
            const std::string& text = sample.text;
            for (const std::string& variant :
                 {edited(text.c_str(), "\n", "\r\n"), edited(text.c_str(), "\n", "\r"),
                  edited(text.c_str(), "  ", "\t"), text.substr(0, text.size() - 1),
                  encoded(text, QStringConverter::Utf8), encoded(text, QStringConverter::Utf16LE),
                  encoded(text, QStringConverter::Utf16BE), packedByGzip(text)}) {
                const OpenedRun opened = open(sample.name, variant);
                QVERIFY2(opened.run.method == clean.run.method && opened.run.alpha == clean.run.alpha &&
                             opened.run.meshLines == clean.run.meshLines &&
                             opened.trajectory->readFrame(0).positions ==
                                 clean.trajectory->readFrame(0).positions,
                         sample.name.c_str());
            }
        }
    }

    void survivesDamagedFiles() {
        for (const Sample& sample : samples())
            verifyMutants(sample, [&](const std::string& bytes) {
                const OpenedRun opened = open(sample.name, bytes);
                return std::isfinite(opened.run.alpha) && opened.run.alpha > 0 &&
                       isSoundForARun(opened.trajectory->readFrame(0));
            });
    }

    void aCutOffLogGivesItsOwnSettingsOrNone() {
        for (const Sample& sample : {Sample{"amber.out", smallMdout}, Sample{"namd.log", smallNamdLog}}) {
            const Run whole = open(sample.name, sample.text).run;
            for (std::size_t length = 0; length < sample.text.size(); length += 3)
                refusalOf([&] {
                    const Run run = open(sample.name, sample.text.substr(0, length)).run;
                    QVERIFY2(run.method == whole.method && run.alpha == whole.alpha,
                             qPrintable(QString::number(length)));
                });
        }
    }

    void survivesDamagedTopologiesOfRuns() {
        for (const auto& [run, topology] : {std::pair{Sample{"amber.in", smallMdin}, smallPrmtop},
                                            {{"run.namd", smallNamdConfiguration}, smallPsf}}) {
            const auto path = folder_.write(run.name, run.text);
            verifyMutants({"topology", topology}, [&](const std::string& bytes) {
                const OpenedRun opened = openRun({path, {}, {folder_.write("topology", bytes)}});
                const Frame frame = opened.trajectory->readFrame(0);
                const Dynamics& dynamics = opened.run.dynamics;
                return isSoundForARun(frame) &&
                       (dynamics.masses.empty() || dynamics.masses.size() == frame.charges.size()) &&
                       std::ranges::all_of(dynamics.constraints, [&](const Bond& bond) {
                           return std::max(bond[0], bond[1]) < frame.charges.size();
                       });
            });
        }
    }

    void survivesADamagedDump() {
        if (!isInstalled("gmx_d"))
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed");
        ModelSystem system = twoMoleculesOf(fourSiteWater());
        system.shareOfEnds = 0.5;
        const GromacsFolder folder(system);
        folder.preprocess(usualMdpOf(system));
        folder.run("sh", {"-c", "gmx_d dump -s topol.tpr > dump"});
        verifyMutants({"topol.tpr", folder.read("dump").toStdString()}, [](const std::string& bytes) {
            const auto lines = splitAt(bytes, '\n');
            auto next = lines.begin();
            return isSoundForARun(engines::gromacs::readDump("topol.tpr", [&] {
                                      return next == lines.end() ? std::nullopt : std::optional(*next++);
                                  }).particles.frame);
        });
    }
};

P3M_TEST_SUITE(DamagedRunsTest)

} // namespace p3m::test

#include "damaged_runs_test.moc"
