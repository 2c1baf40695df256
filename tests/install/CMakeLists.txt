include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
endif()

function(dipolar_test_environment name)
  set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT ${ARGN})
endfunction()

# The compilers of this build, for the programs that the tests compile.
set(compilers CC=${CMAKE_C_COMPILER})
if(CMAKE_CXX_COMPILER)
  list(APPEND compilers CXX=${CMAKE_CXX_COMPILER})
endif()
if(CMAKE_Fortran_COMPILER)
  list(APPEND compilers FC=${CMAKE_Fortran_COMPILER})
endif()

if(CMAKE_Fortran_COMPILER)
  dipolar_add_fortran_targets(${PROJECT_SOURCE_DIR}/host/bindings/fortran/dipolar.f90)
  add_executable(test_fortran_module fortran/support.f90 fortran/dipoles.f90 fortran/operators.f90
    fortran/providers.f90 fortran/main.f90)
  target_link_libraries(test_fortran_module PRIVATE dipolar::fortran)
  if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
    # Unoptimised, since that takes a third of the time to compile. gfortran then takes the bounds of an
    # unallocated array for uninitialised.
    set(checks -O0 -g1 -std=f2018 -pedantic -Wall -Wextra -Wno-compare-reals -fcheck=all,no-array-temps
      $<$<BOOL:${DIPOLAR_WERROR}>:-Werror> $<$<BOOL:${DIPOLAR_SANITIZE}>:-fsanitize=address,undefined>)
    target_compile_options(dipolar_fortran PRIVATE ${checks})
    target_compile_options(test_fortran_module PRIVATE ${checks} -Wno-maybe-uninitialized)
  endif()
  dipolar_register(fortran_module simd $<TARGET_FILE:test_fortran_module>)
else()
  dipolar_skipped_test(fortran_module "there is no Fortran compiler")
endif()

dipolar_python_test(generator_example FILE test_generator.py)
dipolar_test_environment(generator_example DIPOLAR_GLUON_FUSION=$<TARGET_FILE:gluon_fusion>)

# The rest looks at files and builds other programs, in which the sanitizers have nothing to add.
if(DIPOLAR_SANITIZE)
  return()
endif()

dipolar_python_test(fortran_binding FILE test_binding.py)
dipolar_test_environment(fortran_binding ${compilers})

# The simulator needs a build with CUDA's shared runtime. This links its objects as the default build would.
if(DIPOLAR_HAS_CUDA AND DIPOLAR_CUDA_RUNTIME STREQUAL "SHARED")
  get_target_property(parts dipolar LINK_LIBRARIES)
  get_target_property(options dipolar LINK_OPTIONS)
  list(FILTER parts EXCLUDE REGEX "^::@")
  add_library(with_static_runtime SHARED)
  target_link_libraries(with_static_runtime PRIVATE CUDA::cudart_static ${parts})
  target_link_options(with_static_runtime PRIVATE ${options})
  set(static_runtime DIPOLAR_WITH_STATIC_RUNTIME=$<TARGET_FILE:with_static_runtime>)
endif()
dipolar_python_test(exported_symbols FILE test_symbols.py)
dipolar_test_environment(exported_symbols ${compilers} DIPOLAR_LIBRARY=$<TARGET_FILE:dipolar> ${static_runtime})

if(DIPOLAR_INSTALL)
  dipolar_python_test(installed_tree FILE test_installed.py)
  dipolar_test_environment(installed_tree ${compilers} DIPOLAR_BUILD=${PROJECT_BINARY_DIR} CMAKE=${CMAKE_COMMAND})
else()
  dipolar_skipped_test(installed_tree "this build has no install rules")
endif()
