# Installs into a scratch folder and runs the programs there. Then builds the example of docs/developers.md, and a
# program that was written against release 1.0.
set(scratch ${BUILD}/tests/installed)
set(prefix ${scratch}/prefix)
file(REMOVE_RECURSE ${scratch})
file(MAKE_DIRECTORY ${scratch})

function(expect pattern)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${scratch} RESULT_VARIABLE status
                  OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT status EQUAL 0 OR NOT output MATCHES "${pattern}")
    message(FATAL_ERROR "Expected \"${pattern}\" from ${ARGN}, but it ended with ${status}:\n${output}")
  endif()
endfunction()

expect("bin/p3mx" ${CMAKE_COMMAND} --install ${BUILD} --prefix ${prefix})
expect("does not hold" ${prefix}/bin/p3mx validate --frame -1
       ${prefix}/share/p3m-explorer/examples/polyelectrolyte/polyelectrolyte.lammpstrj)
if(WINDOW)
  expect(".*" ${CMAKE_COMMAND} -E env QT_QPA_PLATFORM=offscreen
         ${prefix}/bin/p3m-explorer --lesson figure-7 --screenshot lesson.png)
  file(SIZE ${scratch}/lesson.png bytes)
  if(bytes LESS 20000)
    message(FATAL_ERROR "The installed window drew next to nothing: ${bytes} bytes.")
  endif()
endif()

file(READ ${SOURCE}/docs/developers.md page)
function(extract language file)
  if(NOT page MATCHES "```${language}\n([^`]*)```")
    message(FATAL_ERROR "docs/developers.md has no ${language} block.")
  endif()
  file(WRITE ${scratch}/example/${file} "${CMAKE_MATCH_1}")
endfunction()
extract(cmake CMakeLists.txt)
extract(cpp example.cpp)
expect("Generating done" ${CMAKE_COMMAND} -S example -B example/build -G ${GENERATOR} -DCMAKE_PREFIX_PATH=${prefix})
expect("example" ${CMAKE_COMMAND} --build example/build)
expect("alpha 0\\.849, error 6\\.66e-06" ${scratch}/example/build/example)

# The package keeps to its own names, and to the public headers.
file(WRITE ${scratch}/host/CMakeLists.txt [[
cmake_minimum_required(VERSION 3.22)
project(host CXX)
find_package(P3MExplorer REQUIRED)
pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET fftw3f)
get_target_property(libraries PkgConfig::FFTW3 INTERFACE_LINK_LIBRARIES)
message(STATUS "The host links ${libraries}")
]])
expect("The host links [^\n]*fftw3f" ${CMAKE_COMMAND} -S host -B host/build -G ${GENERATOR} -DCMAKE_PREFIX_PATH=${prefix})
if(EXISTS ${prefix}/include/p3m-explorer/core/reports)
  message(FATAL_ERROR "Internal headers were installed.")
endif()

set(released ${SOURCE}/tests/package/release-1.0)
expect("Generating done" ${CMAKE_COMMAND} -S ${released} -B released -G ${GENERATOR} -DCMAKE_PREFIX_PATH=${prefix})
expect("program" ${CMAKE_COMMAND} --build released)
execute_process(COMMAND ${scratch}/released/program
                ${SOURCE}/resources/examples/polyelectrolyte/polyelectrolyte.lammpstrj OUTPUT_VARIABLE printed)
file(READ ${released}/expected.txt expected)
if(NOT printed STREQUAL expected)
  message(FATAL_ERROR "The program of release 1.0 no longer prints its expected.txt, but:\n${printed}")
endif()
