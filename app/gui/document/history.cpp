#include "app/gui/document/history.h"

namespace p3m::gui {

History::History() : steps_{{{}, std::make_shared<const Exploration>()}} {}

void History::push(const QString& name, Exploration exploration) {
    constexpr std::size_t mostSteps = 200;
    steps_.resize(position_ + 1);
    if (steps_.size() == mostSteps)
        steps_.erase(steps_.begin());
    steps_.push_back({name, std::make_shared<const Exploration>(std::move(exploration))});
    position_ = steps_.size() - 1;
}

void History::amend(Exploration exploration) {
    steps_[position_].exploration = std::make_shared<const Exploration>(std::move(exploration));
}

} // namespace p3m::gui
