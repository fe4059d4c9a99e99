p3m_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(p3mx ${sources})
target_link_libraries(p3mx PRIVATE p3m_options nlohmann_json::nlohmann_json)
p3m_optimise(p3mx -Og)
