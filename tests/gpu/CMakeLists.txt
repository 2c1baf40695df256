dipolar_python_test(bench FILE test_bench.py)

if(DIPOLAR_TESTS_CUDA AND Python3_FOUND)
  add_library(test_profiler MODULE cuda_profiler.c)
  target_include_directories(test_profiler SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  dipolar_register(bench.cuda cuda env DIPOLAR_PROFILER=$<TARGET_FILE:test_profiler>
    ${DIPOLAR_PTXSIM} ${Python3_EXECUTABLE} ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/test_bench.py)
endif()

dipolar_test(double_double SOURCES test_double_double.c)
if(NOT DIPOLAR_TESTS_CUDA)
  return()
endif()

# dipolar_cuda_test(NAME [SOURCES files...] [WRAP functions...] [ENVIRONMENT settings...]) for cuda_NAME.c
function(dipolar_cuda_test name)
  cmake_parse_arguments(PARSE_ARGV 1 TEST "" "" "SOURCES;WRAP;ENVIRONMENT")
  dipolar_test_program(cuda_${name} cuda_${name}.c ../core/mixed_events.c ${TEST_SOURCES})
  target_link_libraries(test_cuda_${name} PRIVATE run_support)
  list(TRANSFORM TEST_WRAP PREPEND LINKER:--wrap=)
  target_link_options(test_cuda_${name} PRIVATE ${TEST_WRAP})
  dipolar_register(${name}.cuda cuda env ${TEST_ENVIRONMENT} ${DIPOLAR_PTXSIM} $<TARGET_FILE:test_cuda_${name}>)
endfunction()

function(dipolar_run_ahead name program)
  if(DIPOLAR_PTXSIM)
    dipolar_register(${name}_run_ahead.cuda cuda env PTXSIM_RUN_AHEAD=1 ${DIPOLAR_PTXSIM} $<TARGET_FILE:${program}>)
  endif()
endfunction()

dipolar_cuda_test(bus WRAP cudaMemcpy cudaMemcpyAsync)
dipolar_cuda_test(rescue)
dipolar_cuda_test(device_provider SOURCES ../operators/support.c)
dipolar_run_ahead(device_provider test_cuda_device_provider)
dipolar_run_ahead(run_reproducibility test_run_reproducibility)

# 200,000 events give 19/6 = 3.167 to 0.005.
dipolar_register(example.cuda cuda ${DIPOLAR_PTXSIM} $<TARGET_FILE:higgs_on_device>)
dipolar_run_ahead(example higgs_on_device)
foreach(name example example_run_ahead)
  if(TEST ${name}.cuda)
    set_tests_properties(${name}.cuda PROPERTIES PASS_REGULAR_EXPRESSION "pi\\) 3\\.1[567][0-9], expected")
  endif()
endforeach()

if(DIPOLAR_PTXSIM)
  dipolar_cuda_test(streams WRAP dp_cuda_launch cudaMemcpyAsync cudaEventSynchronize)
  dipolar_run_ahead(streams test_cuda_streams)
  dipolar_cuda_test(callers_stream)
  dipolar_run_ahead(callers_stream test_cuda_callers_stream)

  add_library(test_driver SHARED cuda_driver.c)
  set_target_properties(test_driver PROPERTIES OUTPUT_NAME cuda SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY driver)
  target_include_directories(test_driver PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(test_driver PRIVATE CUDA::cudart)
  dipolar_cuda_test(contexts WRAP cudaInitDevice cudaSetDevice cudaGetDevice ENVIRONMENT PTXSIM_DEVICES=2)
  target_link_libraries(test_cuda_contexts PRIVATE test_driver)
endif()

if(CUDAToolkit_VERSION VERSION_LESS 12.8)
  dipolar_skipped_test(specialised.cuda "specialised kernels, which need CUDA 12.8")
else()
  dipolar_cuda_test(compiler WRAP dp_nvrtc_compile cudaLibraryLoadData)
endif()

# The sanitizers have nothing to add to the rest.
if(DIPOLAR_SANITIZE)
  return()
endif()
dipolar_cuda_test(frames)
if(TEST compiler.cuda)
  dipolar_cuda_test(specialised SOURCES ../operators/support.c)
endif()
if(DIPOLAR_PTXSIM AND Python3_FOUND)
  foreach(name counts devices)
    dipolar_register(${name}.cuda cuda env NVCC=${CMAKE_CUDA_COMPILER}
      ${DIPOLAR_PTXSIM} ${Python3_EXECUTABLE} ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
  endforeach()
endif()
