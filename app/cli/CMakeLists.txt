p3m_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(p3mx ${sources})
target_link_libraries(p3mx PRIVATE p3m_options)
p3m_optimise(p3mx -Og)
