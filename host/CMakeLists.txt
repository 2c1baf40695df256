# The library is every C file of its layers. scripts/layers.py has their order.
foreach(layer base model backends amplitudes subtraction formats integrator jobs)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${layer}/*.c)
  list(APPEND sources ${files})
endforeach()

# What needs the toolkit has "cuda" in its path. Without the toolkit, absent.c stands in.
set(stand_in backends/cuda/absent.c)
if(DIPOLAR_HAS_CUDA)
  list(REMOVE_ITEM sources ${stand_in})
  target_compile_definitions(dipolar_objects PRIVATE DIPOLAR_HAS_CUDA
    "$<$<COMPILE_LANGUAGE:C>:DIPOLAR_CUDA_LIBRARIES=\"${CUDAToolkit_LIBRARY_DIR}\">")
else()
  list(FILTER sources EXCLUDE REGEX cuda)
  list(APPEND sources ${stand_in})
endif()
target_sources(dipolar_objects PRIVATE ${sources})

add_subdirectory(cli)
add_subdirectory(bindings/python)
