find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
find_package(nlohmann_json 3.10 REQUIRED)

add_library(p3m_test_support STATIC support/suite.cpp support/mutants.cpp support/engine_runs.cpp
  support/model_systems.cpp support/model_runs.cpp support/lammps_systems.cpp support/seeded_scripts.cpp)
target_link_libraries(p3m_test_support PUBLIC p3m_paper Qt6::Test)
target_compile_definitions(p3m_test_support PRIVATE
  P3M_SOURCE_DIR="${PROJECT_SOURCE_DIR}" P3M_BINARY_DIR="${PROJECT_BINARY_DIR}")
p3m_optimise(p3m_test_support -O1)

# Builds FOLDER into the program NAME. Each x_test.cpp in it is one suite, and the CTest entry NAME.x.
function(p3m_add_tests name)
  cmake_parse_arguments(arg "" "MAIN" "FOLDER;LIBRARIES" ${ARGN})
  p3m_sources(sources ${arg_FOLDER})
  if(NOT arg_MAIN)
    set(arg_MAIN ${PROJECT_SOURCE_DIR}/tests/support/console_main.cpp)
  endif()
  add_executable(${name} ${sources} ${arg_MAIN})
  set_target_properties(${name} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name} PRIVATE p3m_test_support ${arg_LIBRARIES})
  p3m_optimise(${name} -Og)
  list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(suite ${source} NAME_WE)
    string(REGEX REPLACE "_test$" "" suite ${suite})
    add_test(NAME ${name}.${suite} COMMAND ${name} ${suite})
    # A suite that skipped anything, and failed nothing, shows as skipped.
    set_tests_properties(${name}.${suite} PROPERTIES TIMEOUT 600
      ENVIRONMENT QT_QPA_PLATFORM=offscreen
      SKIP_REGULAR_EXPRESSION "Totals: [0-9]+ passed, 0 failed, [1-9][0-9]* skipped")
  endforeach()
endfunction()

foreach(folder support system paper mesh estimate forces effects io engines tune reports)
  p3m_add_tests(test_${folder} FOLDER core/${folder})
endforeach()
p3m_add_tests(test_measure FOLDER core/structure core/measure core/snapshot core/teaching)

p3m_add_tests(test_cli FOLDER app/cli)
if(P3M_BUILD_WINDOW)
  add_subdirectory(app/gui)
endif()
if(P3M_BUILD_PYTHON)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/app/python)
  set_tests_properties(python PROPERTIES TIMEOUT 600 ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;MPLBACKEND=Agg")
endif()
if(P3M_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()

add_test(NAME layers COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)

if(NOT P3M_SANITIZE)
  add_test(NAME installed COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
           -DWINDOW=${P3M_BUILD_WINDOW} -DGENERATOR=${CMAKE_GENERATOR}
           -P ${CMAKE_CURRENT_SOURCE_DIR}/package/installed.cmake)
endif()
