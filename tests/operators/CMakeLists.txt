foreach(name appendix_d batches check_values distributions quadrature virtuals)
  dipolar_test(operators_${name} SOURCES test_${name}.c support.c PER_BACKEND)
endforeach()
dipolar_test(operators_integrals SOURCES test_integrals.c support.c)

# The reference is not held against itself.
dipolar_test(operators_accuracy SOURCES test_accuracy.c support.c PER_BACKEND WITHOUT_REFERENCE)

# The dilogarithm, once per number type, with the flags of that build of the kernels.
foreach(variant binary128 baseline avx2 avx512)
  if(TARGET kernels_${variant})
    dipolar_test(dilog_${variant} SOURCES test_dilog.c)
    target_compile_options(test_dilog_${variant} PRIVATE $<TARGET_PROPERTY:kernels_${variant},COMPILE_OPTIONS>)
  endif()
endforeach()
dipolar_test(dilog_scalar SOURCES test_dilog.c)

if(DIPOLAR_TESTS_CUDA)
  dipolar_test_program(operators_cuda cuda.c support.c)
  dipolar_register(operators_on_device.cuda cuda ${DIPOLAR_PTXSIM} $<TARGET_FILE:test_operators_cuda>)
endif()
