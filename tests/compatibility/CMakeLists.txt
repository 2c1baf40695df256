# These tests compare names and layouts, to which the sanitizers have nothing to add.
if(DIPOLAR_SANITIZE OR NOT Python3_FOUND)
  return()
endif()

dipolar_python_test(compatible_abi FILE test_abi.py)
set_property(TEST compatible_abi APPEND PROPERTY ENVIRONMENT DIPOLAR_LIBRARY=$<TARGET_FILE:dipolar>)
dipolar_python_test(compatible_commands FILE test_commands.py)
dipolar_python_test(public_headers FILE test_headers.py)
set_property(TEST public_headers APPEND PROPERTY ENVIRONMENT
  CC=${CMAKE_C_COMPILER} DIPOLAR_PROJECT_VERSION=${PROJECT_VERSION})

set(names ${DIPOLAR_UNITTEST} ${CMAKE_CURRENT_SOURCE_DIR}/test_names.py)
if(DIPOLAR_INSTALL)
  dipolar_register(compatible_installation simd ${Python3_EXECUTABLE} ${names} Installed)
  set_property(TEST compatible_installation APPEND PROPERTY ENVIRONMENT
    DIPOLAR_BUILD=${PROJECT_BINARY_DIR} CMAKE=${CMAKE_COMMAND})
else()
  dipolar_skipped_test(compatible_installation "this build has no install rules")
endif()

# tests/python puts the package into the build tree, if there is an interpreter that can import it.
dipolar_find_python(python cffi numpy)
if(python)
  dipolar_register(compatible_python simd ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python
    ${python} ${names} Python Guard)
else()
  dipolar_skipped_test(compatible_python "the Python package, which needs numpy and cffi")
endif()
