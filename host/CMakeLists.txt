target_sources(dipolar_objects PRIVATE
  backends/arrays.c
  backends/engine.c
  backends/reference.c
  backends/rescue.c
  backends/simd.c
  backends/task.c
  backends/tiles.c
  evaluate/evaluate.c
  evaluate/explain.c
  process/channel_source.c
  process/channels.c
  process/list_dipoles.c
  process/mappings.c
  process/options.c
  process/particles.c
  process/plan.c
  process/process.c
  process/tabulate.c
  providers/callback.c
  providers/requests.c
  reference/evaluate.c
  support/decode.c
  support/error.c
  support/file.c
  support/text.c
)

if(DIPOLAR_HAS_CUDA)
  foreach(name arena backend cache clock device kernels memory nvrtc pipeline source staging tables)
    target_sources(dipolar_objects PRIVATE backends/cuda/${name}.c)
  endforeach()
  target_compile_definitions(dipolar_objects PRIVATE
    "$<$<COMPILE_LANGUAGE:C>:DIPOLAR_CUDA_LIBRARIES=\"${CUDAToolkit_LIBRARY_DIR}\">")
else()
  target_sources(dipolar_objects PRIVATE backends/cuda/absent.c)
endif()

foreach(folder providers blha recursion reference splitting operators pdf analysis run check io plot cli)
  add_subdirectory(${folder})
endforeach()

foreach(folder document card report job)
  add_subdirectory(${folder})
endforeach()

add_subdirectory(python)
