find_package(PkgConfig REQUIRED)
pkg_check_modules(P3M_FFTW REQUIRED IMPORTED_TARGET GLOBAL fftw3)
find_package(Boost 1.74 REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
pkg_check_modules(P3M_ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)
find_path(P3M_NETCDF_HEADERS netcdf_mem.h REQUIRED) # the library itself is loaded on first use
find_package(pugixml REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)

add_library(p3m_core STATIC)
add_library(P3M::core ALIAS p3m_core)
set_target_properties(p3m_core PROPERTIES EXPORT_NAME core LINKER_LANGUAGE CXX)
target_compile_features(p3m_core PUBLIC cxx_std_20)
target_include_directories(p3m_core PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/p3m-explorer>)
target_compile_definitions(p3m_core PUBLIC P3M_VERSION="${PROJECT_VERSION}")
set(libraries PkgConfig::P3M_FFTW TBB::tbb ZLIB::ZLIB pugixml::pugixml
  BZip2::BZip2 LibLZMA::LibLZMA PkgConfig::P3M_ZSTD ${CMAKE_DL_LIBS})
target_link_libraries(p3m_core PRIVATE ${libraries})

# Compiles the given folders at one LEVEL of optimisation, as a part of p3m_core.
function(p3m_add_part name level)
  p3m_sources(sources ${ARGN})
  add_library(${name} OBJECT ${sources})
  target_sources(p3m_core PRIVATE $<TARGET_OBJECTS:${name}>)
  p3m_optimise(${name} ${level})
  if(P3M_SANITIZE AND NOT level MATCHES "-O[23]")
    target_compile_options(${name} PRIVATE -O0) # optimising such long units under a sanitizer takes minutes
  endif()
  if(P3M_CORE_FILE_BY_FILE)
    set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
  endif()
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_include_directories(${name} SYSTEM PRIVATE ${P3M_NETCDF_HEADERS})
  target_link_libraries(${name} PRIVATE ${libraries} Boost::headers nlohmann_json::nlohmann_json)
  target_compile_definitions(${name} PRIVATE
    P3M_INSTALLED_EXAMPLES="${CMAKE_INSTALL_FULL_DATADIR}/p3m-explorer/examples")
  # These let the loops under core/support/simd.h vectorise. None of them reorders arithmetic.
  target_compile_options(${name} PRIVATE
    -fopenmp-simd -fno-math-errno -fno-trapping-math -ffp-contract=fast -fno-semantic-interposition)
endfunction()

p3m_add_part(p3m_basics -O2 support system)
p3m_add_part(p3m_estimates -O3 mesh estimate)
p3m_add_part(p3m_forces -O3 forces)
p3m_add_part(p3m_measuring -O3 structure measure snapshot teaching)
p3m_add_part(p3m_effects -O2 effects)
p3m_add_part(p3m_io -O2 io)
p3m_add_part(p3m_engines -Og engines)
p3m_add_part(p3m_tune -O1 tune)
p3m_add_part(p3m_reports -O1 scenario workbench reports output commands)

# Only the tests and the benchmarks compare with the paper's plain equations.
p3m_sources(sources paper)
add_library(p3m_paper STATIC EXCLUDE_FROM_ALL ${sources})
target_link_libraries(p3m_paper PUBLIC p3m_core)

file(GLOB_RECURSE examples CONFIGURE_DEPENDS
     RELATIVE ${PROJECT_SOURCE_DIR}/resources ${PROJECT_SOURCE_DIR}/resources/examples/*)
foreach(example IN LISTS examples)
  configure_file(${PROJECT_SOURCE_DIR}/resources/${example}
                 ${PROJECT_BINARY_DIR}/share/p3m-explorer/${example} COPYONLY)
endforeach()
