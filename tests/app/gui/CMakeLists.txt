p3m_add_tests(test_jobs FOLDER jobs LIBRARIES p3m_jobs)

# Every other folder here goes into one program, since linking the window is slow.
file(GLOB folders LIST_DIRECTORIES ON RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *)
list(REMOVE_ITEM folders jobs CMakeLists.txt window_main.cpp)
p3m_add_tests(test_window FOLDER ${folders} MAIN window_main.cpp LIBRARIES p3m_gui)
set_target_properties(test_window PROPERTIES UNITY_BUILD ON)
add_dependencies(test_window p3m-explorer)

if(P3M_BUILD_BENCHMARKS)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/bench/window bench)
endif()
