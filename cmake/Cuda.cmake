# Sets DIPOLAR_HAS_CUDA, and if it is true enables the language and links the runtime.

set(DIPOLAR_HAS_CUDA OFF)
if(DIPOLAR_CUDA)
  include(CheckLanguage)
  check_language(CUDA)
  if(CMAKE_CUDA_COMPILER)
    set(DIPOLAR_HAS_CUDA ON)
  elseif(NOT DIPOLAR_CUDA STREQUAL "AUTO")
    message(FATAL_ERROR "DIPOLAR_CUDA is ${DIPOLAR_CUDA}, but nvcc was not found. Put it on the PATH, or set CUDACXX.")
  endif()
endif()
if(NOT DIPOLAR_HAS_CUDA)
  message(STATUS "Building without the cuda back end")
  return()
endif()

# Sets `found` to the architectures that nvcc has, of those of the GPUs here or, without any, of all from Volta on.
# Machine code also runs on later minor versions, so then the first of each major version will do.
# `oldest` is the first of all.
function(dipolar_default_architectures found oldest)
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE listed ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+" known "${listed}")
  list(SORT known COMPARE NATURAL)
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader OUTPUT_VARIABLE listed ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" present "${listed}")
  string(REPLACE "." "" present "${present}")
  set(of_present "")
  set(of_majors "")
  set(last_major 6)
  foreach(architecture ${known})
    math(EXPR major "${architecture} / 10")
    if(major GREATER 6 AND architecture IN_LIST present)
      list(APPEND of_present ${architecture})
    endif()
    # Version 11 is that of embedded systems.
    if(major GREATER last_major AND NOT major EQUAL 11)
      list(APPEND of_majors ${architecture})
      set(last_major ${major})
    endif()
  endforeach()
  if(NOT of_present)
    set(of_present ${of_majors})
  endif()
  list(GET of_majors 0 first)
  set(${found} ${of_present} PARENT_SCOPE)
  set(${oldest} ${first} PARENT_SCOPE)
endfunction()

# The source is compiled once, to PTX that runs on any of them, and that to machine code for each.
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  dipolar_default_architectures(architectures oldest)
  set(CMAKE_CUDA_ARCHITECTURES ${oldest}-virtual)
  foreach(architecture ${architectures})
    add_compile_options("$<$<COMPILE_LANGUAGE:CUDA>:-gencode=arch=compute_${oldest}$<COMMA>code=sm_${architecture}>")
  endforeach()
  list(JOIN architectures ", " architectures)
  message(STATUS "Building CUDA code for the architectures ${architectures}; CMAKE_CUDA_ARCHITECTURES chooses others")
endif()
enable_language(CXX CUDA)
find_package(CUDAToolkit 12 REQUIRED)

set(CMAKE_CUDA_STANDARD 17)
set(CMAKE_CUDA_VISIBILITY_PRESET hidden)
# The kernels say where to fuse, so that NVRTC's give the same bits. Double-double arithmetic relies on it too.
add_compile_options("$<$<COMPILE_LANGUAGE:CUDA>:--fmad=false>")
# Kernel headers hold functions that not every file uses, which nvcc reports as 177.
add_compile_options("$<$<COMPILE_LANGUAGE:CUDA>:--diag-suppress=177;--threads=0>")
if(DIPOLAR_WERROR)
  add_compile_options("$<$<COMPILE_LANGUAGE:CUDA>:-Werror=all-warnings>")
endif()

# PTX is always embedded, so that the build also runs on GPUs newer than those asked for.
set(with_ptx ${CMAKE_CUDA_ARCHITECTURES})
list(FILTER with_ptx EXCLUDE REGEX "-real$|^native$")
if(NOT with_ptx)
  string(REGEX MATCH "[0-9]+" first_architecture "${CMAKE_CUDA_ARCHITECTURES};75")
  add_compile_options(
    "$<$<COMPILE_LANGUAGE:CUDA>:-gencode=arch=compute_${first_architecture}$<COMMA>code=compute_${first_architecture}>")
endif()

string(TOUPPER "${CMAKE_CUDA_RUNTIME_LIBRARY}" DIPOLAR_CUDA_RUNTIME)
if(DIPOLAR_CUDA_RUNTIME STREQUAL "SHARED")
  target_link_libraries(dipolar_dependencies INTERFACE CUDA::cudart)
else()
  target_link_libraries(dipolar_dependencies INTERFACE CUDA::cudart_static)
endif()
# A project that builds Dipolar within it, and has not enabled C++, would not add this by itself.
target_link_libraries(dipolar_dependencies INTERFACE stdc++)
