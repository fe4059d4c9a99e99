#include "tests/core/io/fixtures.h"

#include "core/support/number_text.h"

#include <fstream>

namespace p3m::test {

class SamplesTest : public QObject {
    Q_OBJECT

    static double value(std::string_view text) { return requireReal(text, "A value of the manifest"); }

    static void compareCharges(const Frame& frame, const std::vector<std::string_view>& row,
                               double tolerance) {
        if (row[4] == "-") {
            QVERIFY(frame.charges.empty());
            return;
        }
        double sum = 0;
        double squares = 0;
        for (const double charge : frame.charges) {
            sum += charge;
            squares += charge * charge;
        }
        QCOMPARE(static_cast<double>(std::ssize(frame.charges) - std::ranges::count(frame.charges, 0.0)),
                 value(row[4]));
        P3M_COMPARE_ABSOLUTE(sum, value(row[5]), 1e-8);
        P3M_COMPARE_RELATIVE(squares, value(row[6]), tolerance);
    }

    static void compareCell(const Frame& frame, const std::vector<std::string_view>& row, double tolerance) {
        QCOMPARE(frame.cell.has_value(), row[7] != "-");
        if (!frame.cell)
            return;
        P3M_COMPARE_RELATIVE(frame.cell->volume(), value(row[7]), tolerance);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            P3M_COMPARE_RELATIVE(frame.cell->edge(axis), value(row[8 + axis]), tolerance);
            P3M_COMPARE_RELATIVE(frame.cell->shape().angles[axis], value(splitAt(row[11], ',')[axis]),
                                 tolerance);
        }
    }

private slots:
    void readsManifestRow_data() {
        P3M_REQUIRE_SAMPLES();
        QTest::addColumn<QByteArray>("line");
        std::ifstream manifest(samplePath("manifest.tsv"));
        std::string line;
        for (std::getline(manifest, line); std::getline(manifest, line);)
            QTest::newRow(line.substr(0, line.find('\t')).c_str()) << QByteArray::fromStdString(line);
    }

    void readsManifestRow() {
        QFETCH(QByteArray, line);
        const auto row = splitAt(line.constData(), '\t');
        const auto trajectory = openTrajectory(samplePath(row[0]), {row[1] == "-" ? "" : samplePath(row[1])});
        const std::string format = trajectory->format();
        const bool singlePrecision =
            format == "DCD" || format == "XTC" || format == "TRR" || format == "HOOMD GSD";
        const double tolerance = singlePrecision ? 1e-6 : 1e-9;
        const Frame frame = trajectory->readFrame(0);
        QCOMPARE(static_cast<double>(trajectory->frameCount()), value(row[2]));
        QCOMPARE(static_cast<double>(frame.positions.size()), value(row[3]));
        compareCharges(frame, row, tolerance);
        compareCell(frame, row, tolerance);
        for (std::size_t axis = 0; axis < 3; ++axis)
            P3M_COMPARE_RELATIVE(frame.positions[0][axis], value(splitAt(row[12], ',')[axis]), tolerance);
        QCOMPARE(trajectory->units() == UnitSystem::gromacs, row[13] == "nm");
        for (std::size_t index = 1; index < trajectory->frameCount(); ++index)
            QCOMPARE(trajectory->readFrame(static_cast<std::int64_t>(index)).positions.size(),
                     frame.positions.size());
        QVERIFY(trajectory->warnings().empty());
    }

    void unpacksXtcAsItsGroFileSays() {
        P3M_REQUIRE_SAMPLES();
        const Frame packed = openTrajectory(samplePath("xtc-trr/alanine_vsite_solvated.xtc"))->readFrame(0);
        const Frame text = openTrajectory(samplePath("xtc-trr/alanine_vsite_solvated.gro"))->readFrame(0);
        for (std::size_t atom = 0; atom < text.positions.size(); ++atom)
            P3M_COMPARE_ABSOLUTE(norm(packed.positions[atom] - text.positions[atom]), 0, 1e-12);
    }
};

P3M_TEST_SUITE(SamplesTest)

} // namespace p3m::test

#include "samples_test.moc"
