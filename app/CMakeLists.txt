find_package(CLI11 REQUIRED)


add_subdirectory(options)
add_subdirectory(cli)
if(P3M_BUILD_PYTHON)
  add_subdirectory(python)
endif()
if(P3M_BUILD_WINDOW)
  add_subdirectory(gui)
endif()
