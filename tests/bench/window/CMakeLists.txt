add_executable(bench_window bench_window.cpp)
target_link_libraries(bench_window PRIVATE p3m_gui)
set_target_properties(bench_window PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
p3m_optimise(bench_window -O1)
