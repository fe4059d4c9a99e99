#pragma once

#include "app/gui/views/base/view.h"
#include "core/workbench/scenario_edits.h"

namespace p3m::gui {

/// What most views compute from. A view resets what it does not depend on, so that it repeats no work.
struct ViewInputs {
    SystemSettings system;
    Ensemble ensemble;
    Method method;
    double alpha = 0;
    bool operator==(const ViewInputs&) const = default;

    static ViewInputs of(const EstimateReport& report) {
        return {report.scenario.system, report.system.ensemble, report.method, report.chosen.alpha};
    }
    static ViewInputs systemOf(const EstimateReport& report) {
        return {report.scenario.system, report.system.ensemble};
    }
    /// For random charges. A slab's are spread over its padded cell, which is taken as periodic.
    static ViewInputs periodicOf(const EstimateReport& report) {
        const auto [padded, periodic] = paddedAndPeriodic(report.system.ensemble, report.method);
        return {{}, padded, periodic, report.chosen.alpha};
    }
    /// The same, for what the mesh alone does.
    static ViewInputs meshOf(const EstimateReport& report) {
        ViewInputs inputs = periodicOf(report);
        inputs.method.cutoff = inputs.ensemble.cell.narrowestWidth() / 2;
        return inputs;
    }
};

/// A view that gives up its work when it is hidden, and starts again when it is shown.
class ComputingView : public View {
public:
    using View::View;

protected:
    const EstimateReport& report() const { return *document().estimate(); }

    void hideEvent(QHideEvent* /*event*/) override {
        jobs().cancel();
        invalidate();
    }
};

/// The latest result of a view's background work, with the inputs that it came from.
template <class Inputs, class Result>
class Computed {
public:
    Computed(const Document& document, JobRunner& runner) : document_(document), runner_(runner) {}

    /// Starts work(inputs, job) unless that result is here or on its way. Calls show() now if there is any
    /// result, and again when the new one arrives.
    template <class Work, class Show>
    void follow(const Inputs& inputs, Work work, Show show) {
        const Stamp<Inputs> wanted = document_.stamp(inputs);
        if (latest_ && latest_->first == wanted) {
            runner_.cancel();
        } else if (!runner_.busy() || requested_ != wanted) {
            requested_ = wanted;
            runner_.request([inputs, work](const BackgroundJob& job) { return work(inputs, job); },
                            [this, wanted, show](Result result) {
                                latest_.emplace(wanted, std::move(result));
                                show();
                            });
        }
        if (latest_ && document_.filesAreAsIn(latest_->first))
            show();
    }

    explicit operator bool() const { return latest_.has_value(); }
    const Inputs& inputs() const { return latest_->first.inputs; }
    const Result& operator*() const { return latest_->second; }
    const Result* operator->() const { return &latest_->second; }

private:
    const Document& document_;
    JobRunner& runner_;
    std::optional<Stamp<Inputs>> requested_;
    std::optional<std::pair<Stamp<Inputs>, Result>> latest_;
};

} // namespace p3m::gui
