add_executable(bench_engines main.cpp cost_fit.cpp gromacs_fit.cpp molecular_runs.cpp own_tuning.cpp proposals.cpp
  weight_fit.cpp benchmarks.h molecular_runs.h weight_fit.h)
target_link_libraries(bench_engines PRIVATE p3m_test_support)
target_compile_definitions(bench_engines PRIVATE P3M_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_target_properties(bench_engines PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
p3m_optimise(bench_engines -O1)
