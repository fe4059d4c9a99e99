# Checks which folders include which. Run it as: cmake -DSOURCE=. -P tests/layers.cmake
cmake_minimum_required(VERSION 3.21)

# A folder may include its own files and the folders before it. Subfolders count as their parent, unless listed.
set(layers
  core/support core/system core/paper core/mesh core/estimate core/forces core/structure core/measure
  core/snapshot core/teaching core/effects core/io core/engines core/tune core/scenario core/workbench
  core/reports core/output core/commands
  app/options app/cli app/python
  app/gui/jobs app/gui/widgets app/gui/document app/gui/controls app/gui/plots app/gui/views/base
  app/gui/views/method app/gui/views/why app/gui/views/snapshot app/gui/views/choose app/gui/lessons
  app/gui/window app/gui)

# The exceptions, as pairs of patterns for the including folder and the included one.
set(forbidden
  "."                                     "^core/paper$" # it is the tests' oracle
  "^core/io$"                             "^core/(mesh|estimate|forces|structure|measure|snapshot|teaching|effects)$"
  "^core/scenario$"                       "^core/tune$"
  "^app/gui"                              "^app/(cli|python)$"
  "views/(method|why|snapshot|choose)$"   "views/(method|why|snapshot|choose)$")



function(find_layer file result)
  foreach(layer IN LISTS layers)
    if(file MATCHES "^${layer}/" AND NOT (layer STREQUAL "app/gui" AND file MATCHES "^app/gui/.*/"))
      set(${result} ${layer} PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "${file} is in no folder that tests/layers.cmake lists")
endfunction()

function(is_allowed file header result)
  set(${result} FALSE PARENT_SCOPE)
  if(header MATCHES "^(core/engines/[^/]+/)")
    if(NOT file MATCHES "^${CMAKE_MATCH_1}")
      return() # only an engine includes its own folder
    endif()
  endif()
  find_layer(${file} from)
  find_layer(${header} to)
  list(FIND layers ${from} from_place)
  list(FIND layers ${to} to_place)
  if(to_place GREATER from_place)
    return()
  endif()
  while(forbidden AND NOT from STREQUAL to)
    list(POP_FRONT forbidden from_pattern to_pattern)
    if(from MATCHES "${from_pattern}" AND to MATCHES "${to_pattern}")
      return()
    endif()
  endwhile()
  set(${result} TRUE PARENT_SCOPE)
endfunction()

get_filename_component(SOURCE ${SOURCE} ABSOLUTE)
file(GLOB_RECURSE files RELATIVE ${SOURCE} ${SOURCE}/core/*.h ${SOURCE}/core/*.cpp ${SOURCE}/app/*.h ${SOURCE}/app/*.cpp)
if(NOT files)
  message(FATAL_ERROR "${SOURCE} holds no sources")
endif()
foreach(file IN LISTS files)
  file(STRINGS ${SOURCE}/${file} headers REGEX "^#include \"(core|app|tests)/")
  list(TRANSFORM headers REPLACE "^#include \"([^\"]+)\".*" "\\1")
  foreach(header IN LISTS headers)
    is_allowed(${file} ${header} allowed)
    if(NOT allowed)
      message(SEND_ERROR "${file} must not include ${header}")
    endif()
  endforeach()
endforeach()
