dipolar_test(plans SOURCES plans.c)
dipolar_test(parameters SOURCES parameters.c)
dipolar_test(batches SOURCES batches.c mixed_events.c PER_BACKEND)
dipolar_test(channels SOURCES channels.c PER_BACKEND)
dipolar_test(statuses SOURCES statuses.c PER_BACKEND)
dipolar_test(mappings SOURCES mappings.c PER_BACKEND)
dipolar_test(generator SOURCES generator.c PER_BACKEND)
dipolar_test(provider SOURCES provider.c PER_BACKEND)

# 200,000 events give 19/6 = 3.167 to 0.005.
dipolar_register(example simd $<TARGET_FILE:higgs_to_gluons>)
set_tests_properties(example PROPERTIES PASS_REGULAR_EXPRESSION "pi\\) 3\\.1[567][0-9], expected")

find_program(QEMU_X86_64 qemu-x86_64)
if(DIPOLAR_SANITIZE)
  dipolar_skipped_test(dispatch "emulated CPUs, which cannot hold the address space of a sanitizer")
elseif(NOT QEMU_X86_64 OR NOT TARGET kernels_avx2)
  dipolar_skipped_test(dispatch "emulated old CPUs, which need an x86-64 build and qemu-user")
else()
  dipolar_test_program(dispatch dispatch.c)
  dipolar_register(dispatch.opteron simd ${QEMU_X86_64} -cpu Opteron_G1 $<TARGET_FILE:test_dispatch> sse2)
  dipolar_register(dispatch.sandy_bridge simd ${QEMU_X86_64} -cpu SandyBridge $<TARGET_FILE:test_dispatch> sse2)
  dipolar_register(dispatch.haswell simd ${QEMU_X86_64} -cpu Haswell $<TARGET_FILE:test_dispatch> avx2)
endif()

if(DIPOLAR_TESTS_CUDA)
  dipolar_test_program(cuda cuda.c mixed_events.c)
  dipolar_register(staging.cuda cuda env PTXSIM_DEVICES=2 ${DIPOLAR_PTXSIM} $<TARGET_FILE:test_cuda>)
endif()

if(DIPOLAR_PTXSIM)
  dipolar_register(staging_run_ahead.cuda cuda
    env PTXSIM_DEVICES=2 PTXSIM_RUN_AHEAD=1 ${DIPOLAR_PTXSIM} $<TARGET_FILE:test_cuda>)

  dipolar_test_program(cuda_faults cuda_faults.c mixed_events.c)
  set(faults ${DIPOLAR_PTXSIM} $<TARGET_FILE:test_cuda_faults>)
  dipolar_register(out_of_memory.cuda cuda env PTXSIM_MEMORY=1000000 ${faults} out_of_memory)
  dipolar_register(no_device.cuda cuda env PTXSIM_DEVICES=0 ${faults} no_device)
  # The first kernel, each kind of launch after it, and one after some chunks have been delivered.
  foreach(launch 1 2 3 4 14)
    dipolar_register(failed_launch_${launch}.cuda cuda env PTXSIM_FAIL_LAUNCH=${launch} ${faults} failed_launch)
  endforeach()
endif()
