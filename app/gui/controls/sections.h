#pragma once

#include "app/gui/controls/section.h"

namespace p3m::gui {

/// Mesh, order, cutoff and α.
Section* createMethodSection(Document& document);
/// The generated system, or what was understood of a snapshot.
Section* createSystemSection(Document& document, const std::function<void()>& chooseFile);
/// The target and the box, over the three sections below: all that a newcomer does not need at first.
Section* createMoreSection(Document& document);
/// What lies around the cell, which is a slab's gap or ε′; the units, and the prefactor.
Section* createBoundarySection(Document& document);
/// The table of charges, the seeds, and the cell and mesh axis by axis.
Section* createDetailSection(Document& document);
/// Engine, scheme, influence function, and the plain Ewald sum.
Section* createSchemeSection(Document& document);

/// "LAMMPS dump, 21 frames, 944 particles".
QString contentsText(const Inspection& inspection, std::optional<std::size_t> frames);

} // namespace p3m::gui
