# Objects of the library that have flags of their own, as the target kernels_VARIANT.
function(dipolar_kernel_objects variant)
  add_library(kernels_${variant} OBJECT ${ARGN})
  target_link_libraries(kernels_${variant} PRIVATE dipolar_internals)
  target_link_libraries(dipolar PRIVATE kernels_${variant})
  target_link_libraries(dipolar_static PRIVATE kernels_${variant})
endfunction()

# One build of the kernel source. Only these objects get instruction-set flags; the choice is made at run time.
function(dipolar_cpu_kernels variant name)
  dipolar_kernel_objects(${variant} targets/cpu/kernels.c targets/cpu/run.c)
  target_compile_definitions(kernels_${variant} PRIVATE
    DIPOLAR_KERNELS=dp_kernels_${variant} DIPOLAR_KERNELS_NAME="${name}" DIPOLAR_STAGES=dp_stages_${variant})
  target_compile_options(kernels_${variant} PRIVATE -ffp-contract=fast ${ARGN})
endfunction()

dipolar_cpu_kernels(binary128 binary128 -DDIPOLAR_BINARY128)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  dipolar_cpu_kernels(baseline sse2 -DDIPOLAR_LANES=2)
  dipolar_cpu_kernels(avx2 avx2 -DDIPOLAR_LANES=4 -mavx2 -mfma)
  dipolar_cpu_kernels(avx512 avx512 -DDIPOLAR_LANES=8 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma)
else()
  dipolar_cpu_kernels(baseline neon -DDIPOLAR_LANES=2)
endif()

if(NOT DIPOLAR_HAS_CUDA)
  return()
endif()
target_sources(dipolar_objects PRIVATE targets/cuda/move.cu targets/cuda/rescue.cu targets/cuda/sums.cu targets/cuda/totals.cu)

# The sizes are those of targets/cuda/entries.h.
foreach(room 6 9 20)
  dipolar_kernel_objects(cuda_${room} targets/cuda/entries.cu)
  target_compile_definitions(kernels_cuda_${room} PRIVATE DIPOLAR_LEG_ROOM=${room} DIPOLAR_ENTRIES=dp_cuda_entries_${room})
endforeach()

# The same source as text, for NVRTC.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS *.h ${PROJECT_SOURCE_DIR}/include/dipolar/*.h)
set(embed ${PROJECT_SOURCE_DIR}/cmake/EmbedHeaders.cmake)
add_custom_command(OUTPUT embedded.c DEPENDS ${embed} ${headers} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DHEADERS=${headers}" -DOUTPUT=embedded.c -P ${embed})
dipolar_kernel_objects(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.c)
