# This one links no core, so that it builds quickly under a sanitizer.
add_executable(test_jobs jobs/job_runner_test.cpp)
set_target_properties(test_jobs PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(test_jobs PRIVATE p3m_jobs Qt6::Test)
p3m_optimise(test_jobs -O1)
add_test(NAME test_jobs.job_runner COMMAND test_jobs)

# Every other folder here goes into one program, since linking the window is slow.
file(GLOB folders LIST_DIRECTORIES ON RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *)
list(REMOVE_ITEM folders jobs CMakeLists.txt window_main.cpp)
p3m_add_tests(test_window FOLDER ${folders} MAIN window_main.cpp LIBRARIES p3m_gui)
set_target_properties(test_window PROPERTIES UNITY_BUILD ON)

if(P3M_BUILD_BENCHMARKS)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/bench/window bench)
endif()
