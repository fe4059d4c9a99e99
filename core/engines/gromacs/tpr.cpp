#include "core/engines/gromacs/tpr.h"

#include "core/engines/gromacs/dump.h"
#include "core/engines/gromacs/tpr_body.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"
#include "core/support/process.h"
#include "core/support/temporary_folder.h"

#include <fstream>
#include <optional>

namespace p3m::engines::gromacs {
namespace {

/// gmx reads a file only if it is not packed, and has this extension.
bool gmxCanRead(const io::InputFile& file) {
    return file.path().extension() == ".tpr" &&
           std::ifstream(file.path()).get() == 0; // packed files start otherwise
}

std::filesystem::path unpackInto(const TemporaryFolder& folder, const io::InputFile& file, const Job& job) {
    std::filesystem::path path = folder.path() / "run.tpr";
    std::ofstream copy(path, std::ios::binary);
    for (io::Stream stream(file, job); !stream.atEnd();) {
        const std::string_view bytes = stream.peek(1);
        copy << bytes;
        stream.advance(bytes.size());
    }
    if (!copy.flush())
        throw InputError("Could not write a copy of " + file.name() + " to " + folder.path().string() + ".");
    return path;
}

/// GROMACS puts the cause of a failure between a heading such as "Fatal error:" and an empty line.
std::string causeOfFailure(std::string_view errors) {
    std::string cause;
    bool inCause = false;
    for (const std::string_view line : splitAt(errors, '\n')) {
        if (inCause && line.empty())
            break;
        if (inCause)
            cause += " " + io::printable(line);
        inCause = inCause || line.ends_with(" error:") || line.starts_with("Error in user input");
    }
    return cause.empty() ? " It gave no cause." : " It said:" + cause.substr(0, 400);
}

RunInput dumpWith(const std::filesystem::path& program, const std::filesystem::path& readable,
                  const io::InputFile& file, const Job& job) {
    Process dump({program, {"dump", "-s", readable.string()}}, job);
    return readDump(file.path(), [&] {
        const auto line = dump.nextLine();
        if (!line)
            if (const ProcessEnd end = dump.finish(); !end.succeeded())
                throw InputError(program.filename().string() + " dump could not read " + file.name() +
                                 ", which may be cut off or of a later release." +
                                 causeOfFailure(end.errors));
        return line;
    });
}

/// Its length is given twice, and it is padded to whole words.
std::string headerText(io::BinaryReader& reader) {
    reader.skip(4);
    const auto letters = reader.read<std::uint32_t>();
    if (letters > 1000)
        reader.fail("a short name", std::to_string(letters) + " letters");
    std::string text(reader.bytes(letters));
    reader.skip((4 - letters % 4) % 4);
    return text;
}

/// From the number of atoms in the header to the end of the file.
RunInput readKnownLayout(io::Stream& stream, int version, std::size_t realBytes) {
    io::BinaryReader header(stream, std::endian::big);
    const std::size_t count = header.particleCount();
    const auto thermostats = header.read<std::int32_t>();
    header.skip(4 + realBytes); // λ
    for (const std::string_view part : {"parameters", "a topology", "positions"})
        header.require(1, "a file with " + std::string(part));
    const bool hasVelocities = header.read<std::int32_t>() != 0;
    const bool hasForces = header.read<std::int32_t>() != 0;
    header.require(1, "a file with a box");
    const auto size = header.read<std::uint64_t>();
    if (size > std::uint64_t{1} << 40)
        header.fail("the size of the file", std::to_string(size));

    TprBody body(stream, version, realBytes, size);
    std::array<Vec3, 3> box;
    for (Vec3& row : box)
        row = {body.finiteReal("box"), body.finiteReal("box"), body.finiteReal("box")};
    body.skipReals(18 + body.fitting(thermostats, "thermostats")); // the states of barostat and thermostats
    const TprTopology topology = readTprTopology(body);
    RunParticles particles{"GROMACS run input", {stream.file().path()}, {}, {}};
    while (particles.frame.positions.size() < count)
        particles.frame.positions.push_back(body.position());
    std::vector<double> squaredSpeeds(hasVelocities ? count : 0);
    for (double& value : squaredSpeeds)
        value = squaredNorm(body.vector());
    body.skipReals(hasForces ? 3 * count : 0);
    RunInput input{readTprParameters(body), std::move(particles)};
    body.requireEnd();
    stream.file().requireWhole(stream.job());

    input.particles.frame.cell = cellOfBox(box, body.file());
    topology.expandInto(input, squaredSpeeds);
    return input;
}

/// Empty for a release, or a modified GROMACS, whose layout is not known here.
std::optional<RunInput> readWithoutGmx(const io::InputFile& file, const Job& job) {
    io::Stream stream(file, job, {}, "Reading");
    io::BinaryReader header(stream, std::endian::big);
    headerText(header); // the release
    const auto realBytes = header.read<std::uint32_t>();
    if (realBytes != sizeof(float) && realBytes != sizeof(double))
        header.fail("4 or 8 for the precision", std::to_string(realBytes));
    const auto version = header.read<std::int32_t>();
    if (version < static_cast<int>(TprVersion::oldestKnown) ||
        version > static_cast<int>(TprVersion::newestKnown))
        return std::nullopt;
    header.skip(4); // the generation of the topology, which follows from the version
    if (headerText(header) != "release")
        return std::nullopt;
    return readKnownLayout(stream, version, realBytes);
}

} // namespace

bool isTpr(const io::InputFile& file) {
    // It starts with the length of a string, twice, and then that string.
    return file.head().starts_with('\0') && file.head().size() > 16 && file.head().substr(8, 7) == "VERSION";
}

RunInput readTpr(const io::InputFile& file, const Job& job) {
    try {
        if (std::optional<RunInput> input = readWithoutGmx(file, job))
            return std::move(*input);
    } catch (const io::CutOff& error) {
        throw InputError(std::string(error.what()) + " It is cut off: copy it again, or run grompp anew.");
    }
    return readTprThroughGmx(file, job);
}

RunInput readTprThroughGmx(const io::InputFile& file, const Job& job) {
    job.report(0, "Running gmx dump");
    std::optional<TemporaryFolder> folder;
    const std::filesystem::path path =
        gmxCanRead(file) ? std::filesystem::absolute(file.path()) : unpackInto(folder.emplace(), file, job);
    std::string firstFailure;
    // They may be of different releases, and none reads the files of a later one.
    for (const std::string_view name : {"gmx", "gmx_d", "gmx_mpi", "gmx_mpi_d"})
        try {
            if (const auto program = findProgram(name))
                return dumpWith(*program, path, file, job);
        } catch (const InputError& error) {
            if (firstFailure.empty())
                firstFailure = error.what();
        }
    if (!firstFailure.empty())
        throw InputError(firstFailure);
    throw InputError(file.name() + " is not of GROMACS 2020 to 2026, so it is read through GROMACS, but none "
                                   "of gmx, gmx_d and gmx_mpi is on the PATH. "
                                   "Source GMXRC, or open the .mdp file with --snapshot and --topology.");
}

} // namespace p3m::engines::gromacs
