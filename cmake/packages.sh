# shellcheck shell=bash disable=SC2034
# The packages that the project needs, and how its scripts install them.
# Where releases name one differently, its names stand between bars, and the first that apt has is taken.

build_packages=(g++ cmake ninja-build 'pkgconf|pkg-config' qt6-base-dev qt6-qpa-plugins libqcustomplot-dev
    libqcustomplot2.1-qt6 libgl-dev libfftw3-dev libtbb-dev libboost-dev libcli11-dev nlohmann-json3-dev zlib1g-dev
    libbz2-dev liblzma-dev libzstd-dev libnetcdf-dev libpugixml-dev
    fonts-dejavu-core file dpkg-dev) # the last two for cpack
# Only tests and benchmarks use these.
engine_packages=(lammps gromacs 'python3-openmm|python3-simtk' libopenmm-plugins parallel)
# The Python module, and the packages whose objects its tests give it.
python_packages=(pybind11-dev python3-dev python3-numpy python3-pytest python3-matplotlib python3-mdanalysis python3-ase)
# Only .ci/run installs these: scripts to read, and the converters that our messages advise.
sample_packages=(lammps-examples ase gemmi openbabel  python3-parmed)

# Prints the command that installs the build's packages on a system without apt.
name_packages() {
    if command -v dnf >/dev/null; then
        echo "sudo dnf install gcc-c++ cmake ninja-build pkgconf qt6-qtbase-devel qcustomplot-qt6-devel fftw-devel" \
            "tbb-devel boost-devel cli11-devel json-devel zlib-devel bzip2-devel xz-devel libzstd-devel netcdf-devel" \
            "pugixml-devel"
    elif command -v pacman >/dev/null; then
        echo "sudo pacman -S gcc cmake ninja pkgconf qt6-base fftw onetbb boost cli11 nlohmann-json zlib bzip2 xz" \
            "zstd netcdf pugixml"
        echo "QCustomPlot for Qt 6 is in the AUR, as qcustomplot-qt6. Its header comes with qcustomplot."
    elif [[ $(uname) == Darwin ]]; then
        echo "brew install cmake ninja pkgconf qt fftw tbb boost cli11 nlohmann-json xz zstd netcdf pugixml"
        echo "Build QCustomPlot for Qt 6 from its source. Without it, cmake --preset library builds p3mx alone."
    else
        echo "By their Debian names: ${build_packages[*]}"
    fi
}

is_installed() {
    local name
    for name in ${1//|/ }; do
        [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] && return 0
    done
    return 1
}

# Prints the first of a package's names that apt can install.
name_in_apt() {
    local name
    for name in ${1//|/ }; do
        if [[ $(LC_ALL=C apt-cache policy "$name" 2>/dev/null) =~ Candidate:\ [0-9] ]]; then
            echo "$name"
            return 0
        fi
    done
    return 1
}

# Installs those that are missing, on any system with apt. Elsewhere CMake finds out what is missing.
install_packages() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    local package name missing=() names=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    local elevated=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || elevated=(sudo "${elevated[@]}")
    "${elevated[@]}" apt-get update -qq >&2 || true # one broken source need not stop the rest
    for package in "${missing[@]}"; do
        if name=$(name_in_apt "$package"); then
            names+=("$name")
        else
            echo "apt has no package ${package//|/ or }. Going on without it." >&2
        fi
    done
    ((${#names[@]} > 0)) || return 0
    echo "Installing ${names[*]}" >&2
    if ! "${elevated[@]}" apt-get install -y -qq --no-install-recommends "${names[@]}" >&2; then
        echo "Could not install the packages. As root, run: apt-get install ${names[*]}" >&2
        return 1
    fi
}
