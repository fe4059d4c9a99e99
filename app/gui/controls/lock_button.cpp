#include "app/gui/controls/lock_button.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/slider_field.h"
#include "app/gui/widgets/theme.h"

#include <QPainter>
#include <QToolButton>

namespace p3m::gui {
namespace {

QPixmap padlock(bool closed) {
    QPixmap picture(64, 64);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    const QColor colour = closed ? theme().accent() : blend(theme().mutedInk(), theme().panel(), 0.3);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colour, 5, Qt::SolidLine, Qt::RoundCap));
    const int shift = closed ? 0 : 16;
    painter.drawArc(18 + shift, 8, 22, 24, 0, 180 * 16);
    painter.drawLine(18 + shift, 20, 18 + shift, 30);
    painter.drawLine(40 + shift, 20, 40 + shift, closed ? 30 : 23);
    painter.setBrush(closed ? colour : Qt::transparent);
    painter.drawRoundedRect(12, 31, 34, 25, 4, 4);
    return picture;
}

} // namespace

QToolButton* addLockButton(Document& document, SliderField& slider, bool Locks::*member) {
    QToolButton* lock =
        flatButton(slider.objectName() + "-lock", "Lock " + slider.accessibleName(),
                   "Locked, this setting stays as it is when you press Tune. Typing a value locks it.");
    lock->setCheckable(true);
    slider.addAccessory(lock);
    const auto show = [&document, lock, member] {
        lock->setChecked(document.scenario().locks.*member);
        lock->setVisible((document.presentation().view == "check" || lock->isChecked()) &&
                         !theme().presenting());
    };
    QObject::connect(&document, &Document::scenarioChanged, lock, show);
    QObject::connect(&document, &Document::presentationChanged, lock, show);
    whenThemed(lock, [lock, show] {
        QIcon icon(padlock(false));
        icon.addPixmap(padlock(true), QIcon::Normal, QIcon::On);
        lock->setIcon(icon);
        lock->setIconSize(QSize(16, 16) * theme().scale());
        show();
    });
    return lock;
}

} // namespace p3m::gui
