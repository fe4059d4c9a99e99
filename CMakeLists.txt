cmake_minimum_required(VERSION 3.22)
project(P3MExplorer VERSION 1.1.0 LANGUAGES CXX
        DESCRIPTION "Shows how accurate a particle-mesh Ewald calculation is, and why")

option(P3M_BUILD_WINDOW "Build p3m-explorer, which needs Qt Widgets and QCustomPlot" ON)
option(P3M_BUILD_PYTHON "Build the Python module, which needs pybind11" OFF)
option(P3M_BUILD_TESTS "Build the tests, which need Qt Test" ON)
option(P3M_BUILD_BENCHMARKS "Build the benchmarks" ON)
option(P3M_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)
option(P3M_CORE_FILE_BY_FILE "Leave core out of a unity build, which hides missing includes" OFF)
set(P3M_WINDOW_LEVEL -O1 CACHE STRING "How far the window is optimised; -O0 builds it fastest")
set(P3M_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)

if(P3M_BUILD_WINDOW)
  find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets PrintSupport)
  list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
  find_package(QCustomPlotQt6 REQUIRED)
endif()

add_subdirectory(core)
add_subdirectory(app)
if(P3M_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/Packaging.cmake)
