#include "app/gui/document/measurer.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/widgets/text.h"
#include "core/support/atomic_file.h"
#include "tests/app/gui/support/open_window.h"
#include "tests/core/reports/random_frames.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

namespace p3m::test {

class CurrentResultsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    std::filesystem::path writtenWithEdge(double edge) const {
        std::filesystem::path path = gui::toPath(folder_.filePath("run.xyz"));
        writeFileAtomically(path, randomFrames(60, {edge}));
        return path;
    }

private slots:
    void aPinFollowsItsRewrittenFile() {
        OpenWindow open;
        open.openFile(writtenWithEdge(10));
        open.document.edit("zoom", [](Scenario& scenario) { scenario.alphaRange = AlphaRange{0.5, 1.5, 4}; });
        open.settle();
        open.click("pin");
        const Exploration pinned = open.document.exploration();
        writtenWithEdge(12);
        open.document.open("opening a file", pinned);
        open.settle();
        const auto estimate = open.document.pins().estimateOf(pinned.scenario.pins.at(0));
        QVERIFY(estimate);
        QCOMPARE(estimate->system.ensemble.cell.edge(0), 12.0);
    }

    void aTuningResultEndsWithItsFile() {
        OpenWindow open;
        open.openFile(writtenWithEdge(10));
        open.click("tune");
        QVERIFY(open.document.shownPins().empty());
        const Exploration tuned = open.document.exploration();
        writtenWithEdge(12);
        open.document.open("opening a file", tuned);
        open.settle();
        QCOMPARE(open.document.shownPins().size(), 1U); // other settings are now proposed
    }

    void aMeasurementEndsWithItsFile() {
        OpenWindow open;
        open.openFile(writtenWithEdge(10));
        open.type("cutoff-field", "4");
        open.document.validate();
        open.settle();
        QVERIFY(open.document.validationIsCurrent());
        writtenWithEdge(10.1);
        open.type("target-field", "1e-3");
        QVERIFY(!open.document.validationIsCurrent());
        writtenWithEdge(12);
        open.click("validate");
        QVERIFY(open.document.validationIsCurrent());
        QCOMPARE(open.document.estimate()->system.ensemble.cell.edge(0), 12.0);
    }

    void theYardstickChangesNeitherWithSizeNorByValidating() {
        OpenWindow open;
        bool agrees = true;
        connect(&open.document, &gui::Document::estimateChanged, this, [&] {
            const auto estimate = open.document.estimate();
            agrees = agrees && estimate->scale.isRmsForce() == estimate->scenario.relative;
        });
        open.click("validate");
        open.type("order-field", "4");
        open.click("relative");
        open.type("size-field", "2000");
        QVERIFY(agrees && open.document.estimate()->scale.isRmsForce());
    }

    void manySeedsAreDrawnFewTimes() {
        OpenWindow open;
        open.document.edit("seeds", [](Scenario& scenario) {
            scenario = {.system = {.charges = unitCharges(4)},
                        .method = {MeshSize{8, 8, 8}, 3},
                        .alphaRange = AlphaRange{0.5, 0.7, 2},
                        .seeds = 1000};
        });
        int drawings = 0;
        connect(&open.document.measurer(), &gui::Measurer::pointsChanged, this, [&] { ++drawings; });
        open.click("validate");
        QCOMPARE(open.document.validation()->systems.size(), 1000U);
        QVERIFY(drawings < 130);
    }
};

P3M_TEST_SUITE(CurrentResultsTest)

} // namespace p3m::test

#include "current_results_test.moc"
