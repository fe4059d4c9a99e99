#include "core/support/atomic_file.h"
#include "core/support/number_text.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QTemporaryDir>

#include <fstream>

using namespace p3m;

class TextAndFilesTest : public QObject {
    Q_OBJECT
private slots:
    void numbersReadWholeOrNotAtAll() {
        QCOMPARE(parseReal(" +1.5e-3 "), std::optional(1.5e-3));
        for (const char* const text : {"", "1,5", "1.5x", "nan", "inf", "1e999", "+-1", "0x10"})
            QVERIFY2(!parseReal(text), text);
        QVERIFY(!parseInteger("3.0"));
        P3M_VERIFY_REFUSED(requireInteger("99999999999", "The order"), "The order");
    }

    void numbersPrintForPeople() {
        QCOMPARE(formatNumber(6.66e-6, 2), "6.7e-6");
        QCOMPARE(formatNumber(1e-4), "1e-4");
        QCOMPARE(formatNumber(0.8494), "0.849");
        QCOMPARE(formatNumber(1152), "1152");
        QCOMPARE(formatNumber(999.7), "1000");
        QCOMPARE(formatNumber(2.5e7), "2.5e7");
        QCOMPARE(formatBytes(2.2e12), "2.2 TB");
    }

    void quotedTextIsOneShortLine() {
        QCOMPARE(inQuotes("a\nb\x1b[0m"), "\"a b [0m\"");
        QVERIFY(inQuotes(std::string(5000, 'x')).size() < 70);
    }

    void filesAreWrittenWholeOrNotAtAll() {
        const QTemporaryDir temporary;
        const std::filesystem::path folder = temporary.path().toStdString();
        writeFileAtomically(folder / "file", "old");
        std::filesystem::create_symlink("file", folder / "link");
        writeFileAtomically(folder / "link", "new");
        std::string contents;
        std::ifstream(folder / "file") >> contents;
        QCOMPARE(contents, "new");
        QVERIFY(std::filesystem::is_symlink(folder / "link"));
        P3M_VERIFY_REFUSED(writeFileAtomically(folder / "absent/file", "x"), "No such file or directory");
        P3M_VERIFY_REFUSED(writeFileAtomically(folder, "x"), "Is a directory");
        QCOMPARE(QDir(temporary.path()).entryList(QDir::Files | QDir::Hidden).size(), 2);
    }
};

P3M_TEST_SUITE(TextAndFilesTest)
#include "text_and_files_test.moc"
