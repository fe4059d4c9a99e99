# The job layer needs only Qt Core, so that its tests can run under the sanitizers.
p3m_sources(job_sources jobs)
add_library(p3m_jobs STATIC ${job_sources})
set_target_properties(p3m_jobs PROPERTIES AUTOMOC ON)
target_include_directories(p3m_jobs PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(p3m_jobs PUBLIC Qt6::Core)
p3m_optimise(p3m_jobs -Og)

p3m_sources(sources controls document lessons plots views widgets window)
add_library(p3m_gui STATIC ${sources})
set_target_properties(p3m_gui PROPERTIES AUTOMOC ON)
target_link_libraries(p3m_gui PUBLIC
  p3m_core p3m_jobs Qt6::Widgets Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
p3m_optimise(p3m_gui ${P3M_WINDOW_LEVEL})
set_target_properties(p3m_gui PROPERTIES UNITY_BUILD_BATCH_SIZE 48)
if(NOT CMAKE_UNITY_BUILD) # for two unity files, it costs more than it saves
  target_precompile_headers(p3m_gui PRIVATE <QtWidgets> <qcustomplot.h> <filesystem> <span> <stop_token>)
endif()

file(GLOB lessons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/lessons/*.json)
qt_add_resources(p3m_gui built_in PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
                 FILES ${lessons} ${PROJECT_SOURCE_DIR}/resources/p3m-explorer.png)
file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/screenshots/*.png)
qt_add_resources(p3m_gui manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR} FILES ${manual})

add_executable(p3m-explorer main.cpp)
target_link_libraries(p3m-explorer PRIVATE p3m_gui p3m_options)
p3m_optimise(p3m-explorer -O0)
