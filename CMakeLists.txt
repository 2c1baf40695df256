cmake_minimum_required(VERSION 3.22)

include(cmake/Version.cmake)
dipolar_read_version(release ${CMAKE_CURRENT_LIST_DIR}/include/dipolar/version.h)
project(dipolar VERSION ${release} LANGUAGES C DESCRIPTION "Dipole subtraction with massive partons, in batches")

# Within another project, by add_subdirectory or FetchContent, there are no tests or install rules unless asked for.
set(tests_by_default OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(tests_by_default AUTO)
endif()

set(DIPOLAR_CUDA AUTO CACHE STRING "Build the cuda back end: ON, OFF, or AUTO for where nvcc is found")
set(DIPOLAR_MPI AUTO CACHE STRING "Let runs be shared under mpirun: ON, OFF, or AUTO for where MPI is found")
set(DIPOLAR_TESTS ${tests_by_default} CACHE STRING "Build the tests: ON, OFF, or AUTO for where cmocka is found")
option(DIPOLAR_INSTALL "Give cmake --install its rules" ${PROJECT_IS_TOP_LEVEL})
option(DIPOLAR_WERROR "Treat compiler warnings as errors" OFF)
option(DIPOLAR_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
  # The build type is the other project's to choose. If it chooses none, the kernels still need optimising.
  add_compile_options("$<$<CONFIG:>:-O3>")
endif()

# What was linked from outside the system's folders, such as a shared CUDA runtime, is still found once installed.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

include(cmake/Compilers.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Cuda.cmake)

# The library is compiled once, for its shared and its static form. Each folder adds its own sources.
add_library(dipolar_objects OBJECT)
target_link_libraries(dipolar_objects PRIVATE dipolar_internals)

add_library(dipolar SHARED)
add_library(dipolar_static STATIC)
set_target_properties(dipolar PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
set_target_properties(dipolar_static PROPERTIES OUTPUT_NAME dipolar)
foreach(library dipolar dipolar_static)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE dipolar_objects dipolar_dependencies)
endforeach()

# Hidden visibility does not reach CUB's templates or the static libraries that are linked in.
target_link_options(dipolar PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
set_property(TARGET dipolar PROPERTY LINK_DEPENDS ${PROJECT_SOURCE_DIR}/cmake/exports.map)

add_subdirectory(kernels)
add_subdirectory(host)

# The names that find_package(dipolar) gives.
add_library(dipolar::dipolar ALIAS dipolar)
add_library(dipolar::static ALIAS dipolar_static)
add_executable(dipolar::command ALIAS dipolar_cli)
include(cmake/dipolarFortran.cmake)
dipolar_add_fortran_targets(${PROJECT_SOURCE_DIR}/host/bindings/fortran/dipolar.f90)

if(DIPOLAR_INSTALL)
  include(cmake/Install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL OR CMOCKA_LIBRARY)
  add_subdirectory(examples)
endif()

if(CMOCKA_LIBRARY)
  enable_testing()
  add_subdirectory(tests)
endif()
