# Installs the headers that docs/developers.md promises, and those that they include.
set(waiting
  core/commands/command.h
  core/estimate/analytic.h core/estimate/curve.h core/estimate/full.h core/estimate/real_space.h
  core/forces/ewald.h core/forces/p3m.h core/io/trajectory.h core/measure/reference.h core/measure/validation.h
  core/support/input_error.h core/support/parallel.h core/system/generators.h)
set(installed)
while(waiting)
  list(POP_FRONT waiting header)
  if(NOT header IN_LIST installed)
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/p3m-explorer/${folder})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(STRINGS ${header} includes REGEX "^#include \"")
    list(TRANSFORM includes REPLACE "^#include \"([^\"]+)\".*" "\\1")
    list(APPEND waiting ${includes})
  endif()
endwhile()
