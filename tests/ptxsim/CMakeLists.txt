if(NOT DIPOLAR_PTXSIM OR DIPOLAR_SANITIZE)
  return()
endif()

# The script builds the runtime for itself. This copy meets the project's warnings and gives clang-tidy its flags.
file(GLOB sources CONFIGURE_DEPENDS runtime/*.c)
add_library(ptxsim_runtime OBJECT ${sources})
set_target_properties(ptxsim_runtime PROPERTIES C_EXTENSIONS ON)
target_include_directories(ptxsim_runtime SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_compile_definitions(ptxsim_runtime PRIVATE _GNU_SOURCE PYTHON="python3" TRANSLATOR="translator"
  CACHE="cache" PTXAS="ptxas")

# The quick parts. It has a cache of its own, so it need not wait for the cuda tests.
dipolar_register(ptxsim ptxsim ${CMAKE_CURRENT_SOURCE_DIR}/selftest/run loading counts)
