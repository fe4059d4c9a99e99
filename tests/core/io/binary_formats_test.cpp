#include "tests/core/io/fixtures.h"

namespace p3m::test {

class BinaryFormatsTest : public QObject {
    Q_OBJECT

    struct DcdStyle {
        std::array<double, 6> cell{10, 0, 10, 0, 0, 10};
        std::endian order = std::endian::little;
        bool wideMarks = false;
        std::int32_t version = 24;
        bool firstIsFixed = false;
    };

    /// Two frames of two atoms, whose coordinates are 1, 2 and then 3, 4 on every axis.
    static std::string dcdFile(const DcdStyle& style) {
        const auto number = [&](auto value) { return bytesOf(value, style.order); };
        const auto record = [&](const std::string& body) {
            const std::string mark = style.wideMarks ? number(std::uint64_t{body.size()})
                                                     : number(static_cast<std::uint32_t>(body.size()));
            return mark + body + mark;
        };
        std::string header = "CORD";
        for (int slot = 0; slot < 20; ++slot)
            header += number(slot == 8    ? int{style.firstIsFixed}
                             : slot == 10 ? 1
                             : slot == 19 ? style.version
                                          : 0);
        std::string cell;
        for (const double value : style.cell)
            cell += number(value);
        cell = style.version == 0 ? "" : record(cell);
        return record(header) + record(number(1) + std::string(80, ' ')) + record(number(2)) +
               (style.firstIsFixed ? record(number(2)) : "") + cell +
               repeated(record(number(1.0F) + number(2.0F)), 3) + cell +
               repeated(record((style.firstIsFixed ? "" : number(3.0F)) + number(4.0F)), 3);
    }

    /// Version 1. Frame 0 has one particle, frame 1 no chunks, and frame 2 two particles.
    static std::string oldGsdFile() {
        const auto padded = [](std::string text, std::size_t size) {
            return text.append(size - text.size(), '\0');
        };
        const auto wide = [](std::uint64_t value) { return bytesOf(value); };
        std::string index;
        std::string data;
        const auto chunk = [&](int frame, std::uint16_t name, char type, int rows, int columns,
                               const std::string& bytes) {
            index += wide(frame) + wide(rows) + wide(768 + data.size()) + bytesOf(columns) + bytesOf(name) +
                     type + '\0';
            data += bytes;
        };
        chunk(0, 0, 3, 1, 1, bytesOf(1));
        chunk(0, 1, 10, 1, 3, repeated(bytesOf(0.1), 3));
        chunk(0, 2, 9, 1, 1, bytesOf(-2.0F));
        chunk(2, 0, 3, 1, 1, bytesOf(2));
        chunk(2, 1, 9, 2, 3, repeated(bytesOf(0.5F), 6));
        const std::string header = wide(0x65DF65DF65DF65DF) + wide(256) + wide(8) + wide(512) + wide(4) +
                                   bytesOf(0x10000) + bytesOf(0x10000) + padded("test", 64) + "hoomd";
        return padded(header, 256) + padded(index, 256) + padded("particles/N", 64) +
               padded("particles/position", 64) + padded("particles/charge", 128) + data;
    }

    Scratch scratch_;

private slots:
    void readsDcdOfEveryMachine() {
        for (const std::endian order : {std::endian::little, std::endian::big})
            for (const bool wideMarks : {false, true})
                for (const bool fixed : {false, true}) {
                    const Frame frame =
                        scratch_
                            .open("a",
                                  dcdFile({.order = order, .wideMarks = wideMarks, .firstIsFixed = fixed}))
                            ->readFrame(1);
                    QCOMPARE(frame.positions,
                             std::vector<Vec3>({fixed ? Vec3{1, 1, 1} : Vec3{3, 3, 3}, {4, 4, 4}}));
                    QCOMPARE(frame.cell, std::optional(Cell::cubic(10)));
                }
    }

    void readsEveryCellRecordOfDcd() {
        const auto cell = [&](const std::array<double, 6>& record, int version) {
            return scratch_.read("a", dcdFile({.cell = record, .version = version})).cell;
        };
        const double volume = Cell(CellShape{{10, 20, 30}, {90, 90, 60}}).volume();
        P3M_COMPARE_RELATIVE(cell({10, 0.5, 20, 0, 0, 30}, 24).value_or(Cell()).volume(), volume, 1e-12);
        QCOMPARE(cell({10, 60, 20, 80, 70, 30}, 24),
                 std::optional(Cell(CellShape{{10, 20, 30}, {70, 80, 60}})));
        QCOMPARE(cell({200, 90, 200, 90, 90, 200}, 36), std::optional(Cell::cubic(200)));
        QCOMPARE(cell({10, 0.5, 20, 0, -2, 30}, 36),
                 std::optional(Cell({10, 0.5, 0}, {0.5, 20, -2}, {0, -2, 30})));
        QVERIFY(!cell({0, 0, 0, 0, 0, 0}, 24) && !cell({1, 90, 1, 90, 90, 1}, 24) && !cell({}, 0));
    }

    void namesTheFaultInADcd() {
        P3M_VERIFY_REFUSED(scratch_.read("a", replaced(dcdFile({}), "CORD", "VELD")),
                           "found one of velocities");
        P3M_VERIFY_REFUSED(scratch_.read("a", replaced(dcdFile({}), bytesOf(48), bytesOf(40))),
                           "a, byte 196: expected a record of 48 bytes, found one of 40.");
    }

    void skipsTrrFramesWithoutPositions() {
        std::string bytes = fixtureBytes("brine.trr");
        const std::size_t sizes =
            bytes.size() / 3 + 52; // of the second frame's positions, velocities and forces
        std::swap_ranges(&bytes[sizes], &bytes[sizes + 4], &bytes[sizes + 8]);
        const auto trajectory = scratch_.open("a", bytes);
        QCOMPARE(trajectory->frameCount(), std::size_t{2});
        P3M_VERIFY_NO_DIFFERENCE("TRR", differenceFromBrine(trajectory->readFrame(1), 2,
                                                            {"", "TRR", UnitSystem::gromacs, 2, false}));
    }

    void readsTheLargeFormOfXtc() {
        const std::string bytes = fixtureBytes("brine.xtc");
        std::string large = bytes.substr(0, bytes.find(bytes.substr(0, 8), 8));
        large.replace(0, 4, bytesOf(2023, std::endian::big)).insert(88, 4, '\0');
        P3M_VERIFY_NO_DIFFERENCE("2023", differenceFromBrine(*scratch_.open("a", large),
                                                             {"", "XTC", UnitSystem::gromacs, 1, false}));
    }

    void fillsGsdFramesFromTheFirst() {
        const auto trajectory = scratch_.open("a", oldGsdFile());
        QCOMPARE(trajectory->frameCount(), std::size_t{3});
        QCOMPARE(trajectory->readFrame(1).positions, std::vector<Vec3>({{0.1, 0.1, 0.1}}));
        QCOMPARE(trajectory->readFrame(1).charges, std::vector{-2.0});
        const Frame grown = trajectory->readFrame(2);
        QCOMPARE(grown.positions.size(), std::size_t{2});
        QVERIFY(grown.charges.empty() && !grown.cell);
        P3M_VERIFY_REFUSED(scratch_.read("a", replaced(oldGsdFile(), "hoomd", "other")),
                           "expected the schema \"hoomd\"");
    }

    void centresTheGsdBox() {
        const Cell cell = openTrajectory(fixturePath("brine.gsd"))->readFrame(0).cell.value_or(Cell());
        P3M_COMPARE_ABSOLUTE(norm(cell.toCartesian({0.5, 0.5, 0.5})), 0, 1e-12);
    }
};

P3M_TEST_SUITE(BinaryFormatsTest)

} // namespace p3m::test

#include "binary_formats_test.moc"
