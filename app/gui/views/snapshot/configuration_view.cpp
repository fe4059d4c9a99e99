#include "app/gui/views/base/computed.h"
#include "app/gui/views/snapshot/particle_canvas.h"
#include "app/gui/views/base/views.h"
#include "app/gui/widgets/text.h"
#include "core/measure/validation.h"

#include <QBoxLayout>
#include <QCheckBox>

namespace p3m::gui {
namespace {

class ConfigurationView : public ComputingView {
public:
    explicit ConfigurationView(Document& document)
        : ComputingView(document,
                        {"configuration", "Particles", ViewGroup::snapshot,
                         "The particles in their cell. Drag to turn them, and click one to see its cutoff."}),
          canvas_(new ParticleCanvas), byError_(new QCheckBox("Colour by force error")) {
        setSlabCaveat("A slab's mesh spans more than the cell, and is not drawn.");
        describeControl(*byError_, "colour-by-error", byError_->text(),
                        "Runs P3M and an Ewald sum, and colours each charge by their difference.");
        body()->addWidget(canvas_, 1);
        body()->addWidget(byError_);
        connect(byError_, &QCheckBox::toggled, this, &ConfigurationView::invalidate);
        connect(&jobs(), &JobRunner::failed, this, [this] { canvas_->setScene(nullptr, 1, {}); });
    }

    Figure figure() override { return canvas_->figure(); }

private:
    using Scene = std::shared_ptr<const ParticleScene>;

    void refresh() override {
        const auto build = [bench = document().workbench()](const ViewInputs& inputs,
                                                            const Job& job) -> Scene {
            const auto configuration = bench->configuration(inputs.system, job.silent());
            if (inputs.alpha == 0)
                return std::make_shared<ParticleScene>(sceneOfCharges(configuration));
            const auto reference = bench->reference(inputs.system, job.part(0, 0.8));
            return std::make_shared<ParticleScene>(
                sceneOfErrors(configuration, *reference,
                              forceErrors(*reference, inputs.method, inputs.alpha, job.part(0.8, 1))));
        };
        scene_.follow(byError_->isChecked() ? ViewInputs::of(report()) : ViewInputs::systemOf(report()),
                      build, [this] { draw(); });
    }

    void draw() {
        const ParticleScene& scene = **scene_;
        canvas_->setScene(*scene_, report().divisor(),
                          scene.showsErrors() ? "Force error (" + toQt(report().errorUnit()) + ")"
                                              : "Charge");
        canvas_->setMethod(report().method);
        QStringList notes;
        if (scene.particles.size() < scene.configuration->size())
            notes << QString("A random %1 of the %2 particles are drawn.")
                         .arg(scene.particles.size())
                         .arg(scene.configuration->size());
        if (std::ranges::any_of(scene.particles, [](const auto& particle) { return particle.level < 0; }))
            notes << (scene.showsErrors() ? "Grey particles are neutral, or have no exact force."
                                          : "Small grey particles are neutral.");
        setMessage(notes.join(' '));
    }

    ParticleCanvas* canvas_;
    QCheckBox* byError_;
    Computed<ViewInputs, Scene> scene_{document(), jobs()}; ///< α is 0 where the colours show the charge
};

} // namespace

std::unique_ptr<View> createConfigurationView(Document& document) {
    return std::make_unique<ConfigurationView>(document);
}

} // namespace p3m::gui
