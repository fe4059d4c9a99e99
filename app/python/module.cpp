// The compiled part of the Python module. It copies arrays in and out, and leaves all else to runCommand().
#include "core/commands/scenario_options.h"
#include "core/output/notes.h"
#include "core/support/input_error.h"
#include "core/support/parallel.h"

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <future>
#include <mutex>

namespace py = pybind11;

namespace p3m::python {
namespace {

using Reals = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Indices = py::array_t<std::uint32_t, py::array::c_style | py::array::forcecast>;
using OptionList = std::vector<std::pair<std::string, std::string>>;

/// Bytes from a user's file that are not UTF-8 are replaced.
py::str textOf(const std::string& bytes) {
    return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

py::list textsOf(const std::vector<std::string>& sentences) {
    py::list texts;
    for (const std::string& sentence : sentences)
        texts.append(textOf(sentence));
    return texts;
}

std::vector<Vec3> vectorsOf(const Reals& rows) {
    if (rows.ndim() != 2 || rows.shape(1) != 3)
        throw InputError("An array of vectors must have three columns.");
    std::vector<Vec3> vectors(static_cast<std::size_t>(rows.shape(0)));
    const double* number = rows.data();
    for (Vec3& vector : vectors) {
        vector = {number[0], number[1], number[2]};
        number += 3;
    }
    return vectors;
}

Reals rowsOf(const std::vector<Vec3>& vectors) {
    Reals rows({static_cast<py::ssize_t>(vectors.size()), py::ssize_t{3}});
    double* number = rows.mutable_data();
    for (const Vec3& vector : vectors)
        number = std::ranges::copy(std::array{vector.x, vector.y, vector.z}, number).out;
    return rows;
}

Reals rowsOf(const Cell& cell) {
    return rowsOf(std::vector{cell.vector(0), cell.vector(1), cell.vector(2)});
}

/// Runs the work on a thread of its own, which never touches Python. Meanwhile this thread reports its
/// progress, and stops it for Ctrl-C or for an exception from `progress`.
template <class Work>
auto interruptibly(const py::object& progress, const Work& work) {
    std::mutex mutex;
    std::optional<std::pair<double, std::string>> latest;
    std::stop_source stop;
    const Job job{stop.get_token(), [&](double fraction, std::string_view stage) {
                      const std::lock_guard lock(mutex);
                      latest.emplace(fraction, stage);
                  }};
    auto result = std::async(std::launch::async, [&] { return work(job); });
    for (bool isDone = false; !isDone;) {
        {
            const py::gil_scoped_release released;
            isDone = result.wait_for(std::chrono::milliseconds(20)) == std::future_status::ready;
        }
        std::unique_lock lock(mutex);
        const auto report = std::exchange(latest, std::nullopt);
        lock.unlock();
        try {
            if (PyErr_CheckSignals() != 0)
                throw py::error_already_set();
            if (report && !progress.is_none())
                progress(report->first, textOf(report->second));
        } catch (...) {
            stop.request_stop();
            const py::gil_scoped_release released;
            result.wait();
            throw;
        }
    }
    return result.get();
}

/// The pairs within three bonds are excluded, or else the pairs themselves.
std::shared_ptr<Molecules> moleculesOf(const Indices& pairs, std::size_t particles, bool areBonds) {
    std::vector<Bond> listed;
    for (py::ssize_t place = 0; place + 1 < pairs.size(); place += 2) {
        const auto [first, second] = std::minmax(pairs.data()[place], pairs.data()[place + 1]);
        if (first == second || second >= particles)
            throw InputError("A pair must name two of the particles.");
        listed.push_back({first, second});
    }
    const std::vector<double> keptShares(areBonds ? 3 : 1, 0.0);
    return std::make_shared<Molecules>(Molecules{
        areBonds ? listed : std::vector<Bond>(), exclusionsAlongBonds(listed, particles, keptShares), {}});
}

/// What a System hands over, which has checked the shapes and the numbers.
std::shared_ptr<Configuration> configurationOf(const Reals& positions, const Reals& charges,
                                               const Reals& cell, const std::array<double, 3>& origin,
                                               const std::shared_ptr<Molecules>& molecules) {
    const std::vector<Vec3> edges = vectorsOf(cell);
    auto particles = std::make_shared<Configuration>(
        Configuration{Cell(edges.at(0), edges.at(1), edges.at(2), {origin[0], origin[1], origin[2]}),
                      {},
                      {},
                      {},
                      molecules});
    particles->positions = vectorsOf(positions);
    particles->charges.assign(charges.data(), charges.data() + charges.size());
    const auto fits = [&](const Exclusion& pair) { return pair.second < particles->size(); };
    if (molecules && !std::ranges::all_of(molecules->exclusions, fits))
        throw InputError("The exclusions are for more particles than there are positions.");
    return particles;
}

py::tuple run(const std::string& command, const std::string& file, const OptionList& options,
              const std::shared_ptr<Configuration>& particles, const py::object& progress) {
    const Request request{command, file, {options.begin(), options.end()}, particles, true, true};
    const Answer answer = interruptibly(progress, [&](const Job& job) { return runCommand(request, job); });
    return py::make_tuple(textOf(answer.json), textOf(answer.text), textsOf(answer.warnings));
}

py::dict read(const std::string& file, const OptionList& options) {
    const auto [summary, particles] = interruptibly(py::none(), [&](const Job& job) {
        for (const auto& option : options)
            if (std::ranges::count(scenarioOptions(), option.first, &OptionText::name) == 0)
                throw InputError("read does not take " + option.first + ".");
        Workbench workbench;
        const SystemSettings system = ScenarioOptions(file, {options.begin(), options.end()})
                                          .exploration(workbench, {}, job)
                                          .scenario.system;
        return std::pair(workbench.summary(system, job), workbench.configuration(system, job));
    });
    const Vec3& origin = particles->cell.origin();
    py::dict fields;
    fields["positions"] = rowsOf(particles->positions);
    fields["charges"] = Reals(static_cast<py::ssize_t>(particles->charges.size()), particles->charges.data());
    fields["cell"] = rowsOf(particles->cell);
    fields["origin"] = py::make_tuple(origin.x, origin.y, origin.z);
    fields["units"] = nameOf(summary.units);
    fields["prefactor"] = summary.ensemble.prefactor;
    fields["molecules"] = particles->molecules ? std::make_shared<Molecules>(*particles->molecules) : nullptr;
    fields["warnings"] = textsOf(describe(summary.snapshot ? notesOf(*summary.snapshot) : summary.notes));
    return fields;
}

} // namespace
} // namespace p3m::python

PYBIND11_MODULE(_core, module) {
    using namespace p3m;
    module.attr("version") = P3M_VERSION;
    static const py::handle refusal =
        py::exception<InputError>(module, "Refusal", PyExc_ValueError).release();
    // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 sets the signature
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            if (thrown)
                std::rethrow_exception(thrown);
        } catch (const InputError& error) {
            PyErr_SetObject(refusal.ptr(), python::textOf(error.what()).ptr());
        }
    });
    py::class_<Molecules, std::shared_ptr<Molecules>>(module, "Molecules")
        .def(py::init(&python::moleculesOf));
    py::class_<Configuration, std::shared_ptr<Configuration>>(module, "Particles")
        .def(py::init(&python::configurationOf));
    module.def("cell_vectors", [](const std::array<double, 6>& shape) {
        return python::rowsOf(
            Cell(CellShape{{shape[0], shape[1], shape[2]}, {shape[3], shape[4], shape[5]}}));
    });
    module.def("units_name", [](const std::string& name) { return nameOf(parseUnitSystem(name)); });
    module.def("run", &python::run);
    module.def("read", &python::read);
    module.def("set_threads", &setThreadCount);
}
