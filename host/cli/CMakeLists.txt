file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(dipolar_cli ${sources})
target_include_directories(dipolar_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(dipolar_cli PRIVATE dipolar_static m)
set_target_properties(dipolar_cli PROPERTIES OUTPUT_NAME dipolar RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_subdirectory(${PROJECT_SOURCE_DIR}/bench bench)

# Only the program knows MPI. The library takes a function that sums over ranks.
if(MPI_C_FOUND)
  target_link_libraries(dipolar_cli PRIVATE MPI::MPI_C)
  target_compile_definitions(dipolar_cli PRIVATE DIPOLAR_HAS_MPI)
endif()

# The command writes its own manual page, wherever it can be run.
if(DIPOLAR_INSTALL AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
  add_custom_command(TARGET dipolar_cli POST_BUILD COMMAND dipolar_cli --man > ${PROJECT_BINARY_DIR}/dipolar.1
    BYPRODUCTS ${PROJECT_BINARY_DIR}/dipolar.1)
endif()
