# dipolar_test(NAME SOURCES files... [PER_BACKEND [WITHOUT_REFERENCE]])    a cmocka program
# dipolar_python_test(NAME FILE file [PER_BACKEND] [MODULES names...])    a unittest script, run by a Python that
#   has those modules if there is one
#
# Tests read their setting from the environment:
#   DIPOLAR_TEST_BACKEND   baseline, avx2, avx512, reference or cuda with PER_BACKEND; otherwise simd
#   DIPOLAR_EXECUTABLE     the command-line tool
#   DIPOLAR_TEST_DATA      the folder of public event files and PDF sets, if there is one; see data/README.md
# A test prints "Skipped: " and the reason for each case that cannot run here, and exits with 77 if none can.
# harness.c and run_unittest.py see to both, and scripts/skips.py collects the reasons.

set(DIPOLAR_TEST_DATA "" CACHE PATH "The folder with samples/ and pdf/; if empty, the tests ask their environment")

find_package(Python3 COMPONENTS Interpreter)
set(DIPOLAR_UNITTEST ${CMAKE_CURRENT_LIST_DIR}/run_unittest.py)

# Sets `result` to a Python that has the modules, or to nothing. scripts/test installs modules with pip for the first
# candidate and with apt for the last, and the one on the PATH may be neither.
function(dipolar_find_python result)
  list(JOIN ARGN "', '" modules)
  foreach(candidate ${PROJECT_SOURCE_DIR}/build-readers/bin/python ${Python3_EXECUTABLE} /usr/bin/python3)
    execute_process(COMMAND ${candidate} -c "import importlib.util as u; exit(not all(map(u.find_spec, ['${modules}'])))"
      RESULT_VARIABLE lacks OUTPUT_QUIET ERROR_QUIET)
    if(lacks STREQUAL "0")
      set(${result} ${candidate} PARENT_SCOPE)
      return()
    endif()
  endforeach()
  set(${result} "" PARENT_SCOPE)
endfunction()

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
    DIPOLAR_TEST_BACKEND=${backend} DIPOLAR_EXECUTABLE=${PROJECT_BINARY_DIR}/dipolar
    DIPOLAR_CACHE=${PROJECT_BINARY_DIR}/kernel-cache ${DIPOLAR_TEST_TOOLKIT} OMP_WAIT_POLICY=passive
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
  if(DIPOLAR_TEST_DATA)
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT DIPOLAR_TEST_DATA=${DIPOLAR_TEST_DATA})
  endif()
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
  cmake_parse_arguments(PARSE_ARGV 1 TEST "PER_BACKEND" "FILE" "MODULES")
  set(python "")
  if(TEST_MODULES)
    dipolar_find_python(python ${TEST_MODULES})
  endif()
  if(NOT python AND Python3_FOUND)
    set(python ${Python3_EXECUTABLE})
  endif()
  if(python)
    dipolar_register_all(${name} ${TEST_PER_BACKEND} ${python} ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/${TEST_FILE})
  else()
    dipolar_skipped_test(${name} "Python 3 was not found")
  endif()
endfunction()
