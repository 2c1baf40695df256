# dipolar_test(NAME SOURCES files... [PER_BACKEND [WITHOUT_REFERENCE]])    a cmocka program
# dipolar_python_test(NAME FILE file [PER_BACKEND])    a unittest script
#
# Tests read their setting from the environment:
#   DIPOLAR_TEST_BACKEND   baseline, avx2, avx512, reference or cuda with PER_BACKEND; otherwise simd
#   DIPOLAR_EXECUTABLE     the command-line tool
#   DIPOLAR_SHARED         the folder of reference data and samples, which may be absent
# A test that cannot run here says why and exits with 77.

set(DIPOLAR_SHARED "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH "Reference data, samples and the PTX simulator")
find_package(Python3 COMPONENTS Interpreter)

# For the tests against FastJet and HepMC3.
include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
endif()

add_library(test_support STATIC support/harness.c support/kinematics.c support/outputs.c support/scratch.c)
target_link_libraries(test_support PUBLIC dipolar_static dipolar_internals ${CMOCKA_LIBRARY})

function(dipolar_register name backend)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 LABELS ${backend})
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    DIPOLAR_TEST_BACKEND=${backend} DIPOLAR_EXECUTABLE=${PROJECT_BINARY_DIR}/dipolar DIPOLAR_SHARED=${DIPOLAR_SHARED}
    DIPOLAR_CACHE=${PROJECT_BINARY_DIR}/kernel-cache ${DIPOLAR_TEST_TOOLKIT} OMP_WAIT_POLICY=passive
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
  # The simulator compiles a kernel at its first launch and keeps it, so tests that ran side by side would each
  # compile it. They take turns instead, and start first so that the rest can run beside them.
  if(backend STREQUAL "cuda" AND DIPOLAR_PTXSIM)
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK simulator COST 1000)
  endif()
endfunction()

# Stands in for a test that this machine lacks the means for, so that the summary lists it.
function(dipolar_skipped_test name reason)
  dipolar_register("${name}" skipped sh -c "echo Skipped: \"$0\" && exit 77" "${reason}")
endfunction()

# The cuda tests run on a GPU if there is one, and otherwise under the PTX simulator. Either way they fail if
# they find no device.
execute_process(COMMAND nvidia-smi --list-gpus RESULT_VARIABLE no_gpu OUTPUT_QUIET ERROR_QUIET)
if(NOT DIPOLAR_HAS_CUDA)
  dipolar_skipped_test(cuda "the cuda back end, which this build does not have")
elseif(no_gpu STREQUAL "0")
  set(DIPOLAR_TESTS_CUDA ON)
elseif(NOT DIPOLAR_CUDA_RUNTIME STREQUAL "SHARED" OR NOT Python3_FOUND)
  dipolar_skipped_test(cuda "there is no GPU, and the simulator needs Python and CMAKE_CUDA_RUNTIME_LIBRARY=Shared")
else()
  file(REAL_PATH ${CUDAToolkit_BIN_DIR}/nvcc nvcc)
  get_filename_component(toolkit ${nvcc}/../.. ABSOLUTE)
  set(DIPOLAR_TEST_TOOLKIT CUDA_HOME=${toolkit})
  set(simulator ${PROJECT_SOURCE_DIR}/tests/ptxsim/ptxsim)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env ${DIPOLAR_TEST_TOOLKIT} ${simulator} --check
    RESULT_VARIABLE unfit OUTPUT_QUIET ERROR_VARIABLE obstacle ERROR_STRIP_TRAILING_WHITESPACE)
  if(unfit)
    dipolar_skipped_test(cuda "there is no GPU, and the simulator cannot run (${obstacle})")
  else()
    set(DIPOLAR_TESTS_CUDA ON)
    set(DIPOLAR_PTXSIM ${simulator})
  endif()
endif()

function(dipolar_register_all name per_backend)
  if(NOT per_backend)
    dipolar_register(${name} simd ${ARGN})
    return()
  endif()
  set(backends baseline avx2 avx512)
  if(NOT TEST_WITHOUT_REFERENCE)
    list(APPEND backends reference)
  endif()
  foreach(backend ${backends})
    dipolar_register(${name}.${backend} ${backend} ${ARGN})
  endforeach()
  if(DIPOLAR_TESTS_CUDA)
    dipolar_register(${name}.cuda cuda ${DIPOLAR_PTXSIM} ${ARGN})
  endif()
endfunction()

function(dipolar_test_program name)
  add_executable(test_${name} ${ARGN})
  target_link_libraries(test_${name} PRIVATE test_support)
endfunction()

function(dipolar_test name)
  cmake_parse_arguments(PARSE_ARGV 1 TEST "PER_BACKEND;WITHOUT_REFERENCE" "" "SOURCES")
  dipolar_test_program(${name} ${TEST_SOURCES})
  dipolar_register_all(${name} ${TEST_PER_BACKEND} $<TARGET_FILE:test_${name}>)
endfunction()

function(dipolar_python_test name)
  cmake_parse_arguments(PARSE_ARGV 1 TEST "PER_BACKEND" "FILE" "")
  if(Python3_FOUND)
    dipolar_register_all(${name} ${TEST_PER_BACKEND} ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/${TEST_FILE})
  else()
    dipolar_skipped_test(${name} "Python 3 was not found")
  endif()
endfunction()
