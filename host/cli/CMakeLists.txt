add_executable(dipolar_cli
  arguments.c
  bench.c
  bench_plot.c
  bench_print.c
  check/check.c
  check/exercises.c
  destination.c
  digits.c
  dipoles.c
  eval/channels.c
  eval/eval.c
  eval/output.c
  eval/print.c
  eval/results.c
  eval/rows.c
  eval/sorter.c
  eval/window.c
  help.c
  json.c
  limits.c
  main.c
  manual.c
  operators/operators.c
  operators/print.c
  outside.c
  report.c
  run/merge.c
  run/print.c
  run/ranks.c
  run/run.c
  settings.c
  source.c
  table.c
  values.c
)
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
