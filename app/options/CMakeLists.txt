add_library(p3m_options STATIC scenario_options.cpp scenario_options.h)
target_link_libraries(p3m_options PUBLIC p3m_core CLI11::CLI11)
p3m_optimise(p3m_options -Og)
