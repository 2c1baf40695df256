# The Python package is the files of dipolar/, the shared library, declarations made from the headers, and
# a small library for DLPack's capsules.

# Adds a target that writes _declarations.py and the capsules' library into `folder`, with a Python that has cffi.
function(dipolar_python_declarations target python folder)
  set(script ${PROJECT_SOURCE_DIR}/host/bindings/python/declare.py)
  file(GLOB_RECURSE headers ${PROJECT_SOURCE_DIR}/include/*.h)
  list(APPEND headers ${PROJECT_SOURCE_DIR}/host/bindings/python/capsule.h)
  add_custom_command(OUTPUT ${folder}/_declarations.py DEPENDS ${script} ${headers} VERBATIM
    COMMAND ${python} ${script} ${CMAKE_C_COMPILER} ${PROJECT_SOURCE_DIR}/include ${folder}/_declarations.py)
  add_custom_target(${target} ALL DEPENDS ${folder}/_declarations.py)
  # The interpreter that loads it supplies Python's functions.
  add_library(dipolar_capsule MODULE ${PROJECT_SOURCE_DIR}/host/bindings/python/capsule.c)
  set_target_properties(dipolar_capsule PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${folder})
  add_dependencies(${target} dipolar_capsule)
endfunction()

if(NOT SKBUILD)
  return()
endif()

find_package(Python REQUIRED COMPONENTS Interpreter)
dipolar_python_declarations(wheel ${Python_EXECUTABLE} ${CMAKE_CURRENT_BINARY_DIR})
add_dependencies(wheel dipolar dipolar_cli)

# A wheel has no symbolic links, so the library goes by one name.
set_property(TARGET dipolar PROPERTY VERSION)
set_property(TARGET dipolar PROPERTY SOVERSION)

install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_declarations.py DESTINATION dipolar COMPONENT python)
install(TARGETS dipolar dipolar_capsule LIBRARY DESTINATION dipolar COMPONENT python)
install(TARGETS dipolar_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
