// Compares what is read from LAMMPS's own examples with a zero-step run of lmp. To stay quick, it takes one
// small script from each folder of Debian's package. With P3M_LAMMPS_EXAMPLES naming a folder, it takes every
// script there.
#include "core/support/number_text.h"
#include "tests/support/lammps_systems.h"
#include "tests/support/suite.h"

#include <QDirIterator>
#include <QRegularExpression>

#include <set>

namespace p3m::test {

class LammpsExamplesTest : public QObject {
    Q_OBJECT

    static QStringList filesIn(const QString& folder) {
        QStringList paths;
        for (QDirIterator files(folder, QDir::Files, QDirIterator::Subdirectories); files.hasNext();)
            paths << files.next();
        paths.sort();
        return paths;
    }

    static qint64 bytesIn(const QDir& folder) {
        qint64 bytes = 0;
        for (const QFileInfo& file : folder.entryInfoList(QDir::Files))
            bytes += file.size();
        return bytes;
    }

    /// Whole commands, with those of included files in their place. It does not use the reader under test.
    static QStringList commandsOf(const QDir& folder, const QString& name, int depth = 0) {
        QFile file(folder.filePath(name));
        if (depth > 4 || file.size() > 1'000'000 || !file.open(QIODevice::ReadOnly))
            return {};
        QStringList commands;
        for (const QString& line :
             QString::fromUtf8(file.readAll()).remove(QRegularExpression("&[ \t\r]*\n")).split('\n')) {
            const QString command = line.section('#', 0, 0).simplified();
            commands += command.startsWith("include ")
                            ? commandsOf(folder, command.section(' ', 1, 1), depth + 1)
                            : QStringList(command);
        }
        return commands;
    }

    /// Only commands that set up forces and atoms are kept, so nothing is executed or written.
    static QStringList setupOf(const QStringList& commands) {
        static const QRegularExpression kept(
            R"(^(units|dimension|boundary|newton|atom_\w+|(pair|bond|angle|dihedral|improper|kspace)_(style|coeff|modify))"
            R"(|special_bonds|dielectric|read_data|replicate|set|group|region|lattice|mass|molecule|neighbor|neigh_modify)"
            R"(|comm_modify|box|change_box|create_atoms|delete_atoms|variable \S+ (index|string|equal)|fix \S+ \S+ property/atom) )");
        static const QRegularExpression run("^(run|minimize|temper\\S*) ");
        QStringList setup;
        for (const QString& command : commands) {
            if (command.contains(run) && setup.join('\n').contains("kspace_style pppm"))
                break;
            if (command.contains(kept))
                setup += command;
        }
        return setup;
    }

    /// For styles that this lmp lacks: plain Coulomb forces with the cutoff that we read, and no others.
    static QStringList withPlainStyles(const QStringList& setup, double cutoff) {
        QStringList plain;
        for (QString command : setup) {
            if (command.contains(QRegularExpression("^(pair|bond|angle|dihedral|improper)_")))
                continue;
            if (command.startsWith("read_data"))
                plain +=
                    {"pair_style zero 1 nocoeff",   "bond_style zero nocoeff",     "angle_style zero nocoeff",
                     "dihedral_style zero nocoeff", "improper_style zero nocoeff", command + " nocoeff"};
            else
                plain += command.replace("pppm/gpu", "pppm");
        }
        return plain + QStringList{"bond_style none",
                                   "angle_style none",
                                   "dihedral_style none",
                                   "improper_style none",
                                   "pair_style coul/long " + QString::number(cutoff, 'g', 15),
                                   "pair_coeff * *"};
    }

    static std::optional<LoggedMesh> meshInLammps(const QDir& source, const QStringList& setup) {
        const EngineFolder folder;
        const QString script = setup.join('\n') + "\nrun 0 post no\n";
        for (const QFileInfo& file : source.entryInfoList(QDir::Files))
            QFile::copy(file.filePath(), folder.path(file.fileName()).c_str());
        folder.write("census.in", script.toStdString());
        try {
            return loggedMeshIn(
                folder.run("timeout", {"15", "lmp", "-in", "census.in", "-log", "none", "-nocite"}));
        } catch (const std::exception&) {
            return std::nullopt;
        }
    }

private slots:
    void choosesWhatLammpsLogsOrSaysWhyNot() {
        const bool takesAll = qEnvironmentVariableIsSet("P3M_LAMMPS_EXAMPLES");
        const QString examples = qEnvironmentVariable("P3M_LAMMPS_EXAMPLES", "/usr/share/lammps/examples");
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        if (!QDir(examples).exists())
            P3M_SKIP_WITHOUT_ENGINE("lammps-examples is not installed");
        std::map<QString, int> counts;
        double worstMiss = 0;
        std::set<QString> foldersTaken;
        for (const QString& path : filesIn(examples)) {
            const QFileInfo file(path);
            if (!takesAll && (!file.fileName().startsWith("in.") || foldersTaken.contains(file.path())))
                continue;
            const QString name = QDir(examples).relativeFilePath(file.filePath());
            const QStringList commands = commandsOf(file.dir(), file.fileName());
            const QString text = "\n" + commands.join('\n');
            if (!text.contains("\nkspace_style pppm") || !text.contains("\nread_data "))
                continue;
            foldersTaken.insert(file.path());
            if (!takesAll && bytesIn(file.dir()) > 1'500'000)
                continue;
            Run run;
            const QString refusal = refusalOf([&] { run = openRun({file.filePath().toStdString()}).run; });
            if (!refusal.isEmpty()) {
                qInfo("%s: %s", qPrintable(name), qPrintable(refusal));
                QVERIFY(refusal.contains(", line "));
                ++counts["refused with line and cause"];
                continue;
            }
            const QStringList setup = setupOf(commands);
            const auto asWritten = meshInLammps(file.dir(), setup);
            const auto logged =
                asWritten ? asWritten : meshInLammps(file.dir(), withPlainStyles(setup, run.method.cutoff));
            ++counts[asWritten ? "agree with lmp"
                     : logged  ? "agree with lmp, with plain styles for those it lacks"
                               : "read, but lmp cannot run them"];
            if (!logged) {
                qInfo("%s: lmp cannot run it", qPrintable(name));
                continue;
            }
            const double miss = std::abs(run.alpha / logged->alpha - 1);
            worstMiss = std::max(worstMiss, miss);
            QVERIFY2(run.method.mesh == logged->mesh && miss < 0.01,
                     qPrintable(name + ": lmp has mesh " + formatMeshSize(logged->mesh).c_str() +
                                ", and we " + describe(run.method).c_str() + "; α is off by " +
                                QString::number(miss)));
        }
        for (const auto& [outcome, count] : counts)
            qInfo("%d %s", count, qPrintable(outcome));
        qInfo("α differs by %.1g at most", worstMiss);
        QVERIFY(counts["agree with lmp"] > 0);
    }
};

P3M_TEST_SUITE(LammpsExamplesTest)

} // namespace p3m::test

#include "lammps_examples_test.moc"
