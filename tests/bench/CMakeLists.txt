add_subdirectory(numerics)
add_subdirectory(engines)
