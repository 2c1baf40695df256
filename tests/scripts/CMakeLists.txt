# These test the project's scripts and the harness, in which the sanitizers have nothing to add.
if(DIPOLAR_SANITIZE)
  return()
endif()

dipolar_python_test(layers FILE test_layers.py)

dipolar_test_program(made_up_cases made_up_cases.c)
dipolar_python_test(skips FILE test_skips.py)
set_property(TEST skips APPEND PROPERTY ENVIRONMENT
  DIPOLAR_MADE_UP_CASES=$<TARGET_FILE:test_made_up_cases> CTEST=${CMAKE_CTEST_COMMAND})
