add_library(p3m_options STATIC arguments.cpp arguments.h)
target_link_libraries(p3m_options PUBLIC p3m_core PRIVATE CLI11::CLI11)
p3m_optimise(p3m_options -O0)
