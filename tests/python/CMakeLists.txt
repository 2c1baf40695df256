# These tests import the package from python/ in the build tree, where links lead to its files and to the library.

dipolar_find_python(python cffi numpy)
if(NOT python)
  dipolar_skipped_test(python "the Python package, which needs numpy and cffi")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/dipolar)
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/host/bindings/python/dipolar/*.py)
foreach(module ${modules})
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ../../libdipolar.so ${package}/libdipolar.so SYMBOLIC)
dipolar_python_declarations(python_package ${python} ${package})
add_dependencies(python_package dipolar dipolar_cli)

set(launcher ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/cli
  CC=${CMAKE_C_COMPILER} OPENBLAS_NUM_THREADS=1)
if(DIPOLAR_SANITIZE)
  # The interpreter is not built with the sanitizer, and does not free all that it has at its exit.
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so OUTPUT_VARIABLE runtime
    OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND launcher LD_PRELOAD=${runtime} PYTHONMALLOC=malloc
    ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1)
endif()

foreach(name arrays dlpack dipoles operators parameters providers pdfs events runs threads documentation)
  dipolar_register(python_${name} simd ${launcher}
    ${python} ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
endforeach()
if(DIPOLAR_TESTS_CUDA)
  dipolar_register(python_device.cuda cuda ${launcher} PTXSIM_DEVICES=2 ${DIPOLAR_PTXSIM} ${python}
    ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/test_device.py)
  foreach(name streams device_dlpack device_providers)
    set(command ${DIPOLAR_PTXSIM} ${python} ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
    dipolar_register(python_${name}.cuda cuda ${launcher} PTXSIM_DEVICES=2 ${command})
    if(DIPOLAR_PTXSIM)
      dipolar_register(python_${name}_ahead.cuda cuda ${launcher} PTXSIM_DEVICES=2 PTXSIM_RUN_AHEAD=1 ${command})
    endif()
  endforeach()
endif()
# It builds the library afresh, so once is enough.
if(NOT DIPOLAR_SANITIZE)
  dipolar_register(python_wheel wheel ${python} ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/test_wheel.py)
endif()
