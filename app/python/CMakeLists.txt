# The module p3mx, in build/python. The system's own interpreter comes first, since its packages are for that one.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
set(Python_EXECUTABLE ${Python_EXECUTABLE} CACHE FILEPATH "The interpreter that the module is built for")
find_package(pybind11 2.10 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/p3mx)
pybind11_add_module(p3m_python NO_EXTRAS module.cpp)
set_target_properties(p3m_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(p3m_python PRIVATE p3m_core)
p3m_optimise(p3m_python -Og)

file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS p3mx/*.py p3mx/*.pyi p3mx/py.typed)
foreach(source IN LISTS sources)
  configure_file(${source} ${package}/ COPYONLY)
endforeach()
