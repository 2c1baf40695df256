# One provider in three dialects. It does not link to Dipolar.
foreach(dialect online offline nameless)
  add_library(olp_${dialect} MODULE olp.c olp_parameters.c olp_physics.c)
  target_link_libraries(olp_${dialect} PRIVATE m)
  set_target_properties(olp_${dialect} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endforeach()
target_compile_definitions(olp_offline PRIVATE OFFLINE)
target_compile_definitions(olp_nameless PRIVATE OFFLINE NAMELESS)

add_library(blha_support STATIC support.c)
target_link_libraries(blha_support PUBLIC run_support)
target_compile_definitions(blha_support PRIVATE
  ONLINE_LIBRARY="$<TARGET_FILE:olp_online>" OFFLINE_LIBRARY="$<TARGET_FILE:olp_offline>"
  NAMELESS_LIBRARY="$<TARGET_FILE:olp_nameless>")
add_dependencies(blha_support olp_online olp_offline olp_nameless)

dipolar_test(blha_contracts SOURCES test_contracts.c)
dipolar_test(blha_parameters SOURCES test_parameters.c)
dipolar_test(blha_amplitudes SOURCES test_amplitudes.c PER_BACKEND)
dipolar_test(blha_runs SOURCES test_runs.c PER_BACKEND WITHOUT_REFERENCE)
dipolar_test(blha_steps SOURCES test_steps.c PER_BACKEND WITHOUT_REFERENCE)
foreach(name contracts parameters amplitudes runs steps)
  target_link_libraries(test_blha_${name} PRIVATE blha_support)
endforeach()
dipolar_python_test(blha_cli FILE test_cli.py)
