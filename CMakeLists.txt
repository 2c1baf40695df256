cmake_minimum_required(VERSION 3.22)
project(dipolar VERSION 0.1.0 LANGUAGES C DESCRIPTION "Dipole subtraction with massive partons, in batches")

set(DIPOLAR_CUDA AUTO CACHE STRING "Build the cuda back end: ON, OFF, or AUTO for where nvcc is found")
set(DIPOLAR_MPI AUTO CACHE STRING "Let runs be shared under mpirun: ON, OFF, or AUTO for where MPI is found")
set(DIPOLAR_TESTS AUTO CACHE STRING "Build the tests: ON, OFF, or AUTO for where cmocka is found")
option(DIPOLAR_WERROR "Treat compiler warnings as errors" OFF)
option(DIPOLAR_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Compilers.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Cuda.cmake)

# The library is compiled once, for its shared and its static form. Each folder adds its own sources.
add_library(dipolar_objects OBJECT)
target_link_libraries(dipolar_objects PRIVATE dipolar_internals)
target_compile_definitions(dipolar_objects PRIVATE DIPOLAR_VERSION="${PROJECT_VERSION}")

add_library(dipolar SHARED)
add_library(dipolar_static STATIC)
set_target_properties(dipolar PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
set_target_properties(dipolar_static PROPERTIES OUTPUT_NAME dipolar)
foreach(library dipolar dipolar_static)
  target_include_directories(${library} PUBLIC include)
  target_link_libraries(${library} PRIVATE dipolar_objects dipolar_dependencies)
endforeach()

add_subdirectory(kernels)
add_subdirectory(host)
add_subdirectory(examples)

if(CMOCKA_LIBRARY)
  enable_testing()
  add_subdirectory(tests)
endif()
