add_library(run_support STATIC support.c ../pdf/sets.c)
target_link_libraries(run_support PUBLIC test_support)

foreach(name acceptance annihilation beams damaged_states errors groups hadrons independence notes phase_space reliability pole_search poles settings)
  dipolar_test(run_${name} SOURCES test_${name}.c)
  target_link_libraries(test_run_${name} PRIVATE run_support)
endforeach()
target_compile_definitions(test_run_settings PRIVATE FIRST_STATE="${CMAKE_CURRENT_SOURCE_DIR}/state-1.gz")
dipolar_test(run_reproducibility SOURCES test_reproducibility.c PER_BACKEND)
find_package(Threads REQUIRED)
target_link_libraries(test_run_reproducibility PRIVATE run_support Threads::Threads)

# The sanitizers have nothing to add to a comparison of numbers.
if(NOT DIPOLAR_SANITIZE)
  dipolar_python_test(run_sherpa FILE test_sherpa.py)
  dipolar_python_test(run_tight_cuts FILE test_tight_cuts.py)
endif()
