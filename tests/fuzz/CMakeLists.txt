# One program holds all fuzz targets. libFuzzer follows only what clang has compiled, so clang compiles the parsers
# once more, and the linker takes the rest from the sanitized library.
add_library(fuzz_targets OBJECT card.c checkpoint.c contract.c events.c fuzz.c mutate.c notation.c pdf.c
  process.c result.c ../pdf/sets.c)
target_link_libraries(fuzz_targets PUBLIC test_support)

if(NOT DIPOLAR_SANITIZE)
  return()
endif()
find_program(CLANG_EXECUTABLE clang)
if(CLANG_EXECUTABLE)
  execute_process(COMMAND ${CLANG_EXECUTABLE} -print-runtime-dir
    OUTPUT_VARIABLE runtimes OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_library(FUZZER_LIBRARY NAMES clang_rt.fuzzer clang_rt.fuzzer-${CMAKE_SYSTEM_PROCESSOR}
    HINTS ${runtimes} ${runtimes}/../linux)
endif()
if(NOT FUZZER_LIBRARY OR NOT CMAKE_CXX_COMPILER)
  dipolar_skipped_test(fuzz "fuzzing, which needs clang and its libFuzzer")
  return()
endif()

get_target_property(parsers dipolar_objects SOURCES)
list(FILTER parsers INCLUDE REGEX
  "/host/((base|model|formats|jobs|subtraction/dipoles|integrator/(analysis|pdf))/.*|amplitudes/blha/contract|integrator/run/(restore|results|rounds|schedule|state|statistics|step|validate_state|vegas))\\.c$")
set(definitions "$<TARGET_PROPERTY:dipolar_objects,COMPILE_DEFINITIONS>")
set(folders "$<FILTER:$<TARGET_PROPERTY:dipolar_objects,INCLUDE_DIRECTORIES>,EXCLUDE,^/usr/include$>")
foreach(source ${parsers})
  file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${source})
  string(MAKE_C_IDENTIFIER ${name} object)
  add_custom_command(OUTPUT ${object}.o DEPENDS ${source} DEPFILE ${object}.d COMMENT "Building ${name} for libFuzzer"
    COMMAND ${CMAKE_C_COMPILER_LAUNCHER} ${CLANG_EXECUTABLE} -std=c11 -O1 -gline-tables-only -gdwarf-4 -fPIC
      -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all -fno-omit-frame-pointer
      "-D$<JOIN:${definitions},;-D>" "-I$<JOIN:${folders},;-I>" -MD -MF ${object}.d -c ${source} -o ${object}.o
    COMMAND_EXPAND_LISTS VERBATIM)
  list(APPEND objects ${object}.o)
endforeach()

add_executable(fuzzer ${objects})
set_target_properties(fuzzer PROPERTIES LINKER_LANGUAGE CXX)
target_link_libraries(fuzzer PRIVATE fuzz_targets ${FUZZER_LIBRARY})

# Each target with its number of runs, which take a few seconds. Comparisons are not learnt from, since those of
# addresses would make the runs differ from one time to the next.
foreach(target card:2000 checkpoint:400 contract:15000 hepmc2:2000 hepmc3:3000 lhe:3000 notation:300 npy:3000
    override:600 pdf_grid:1200 pdf_info:1200 process:20000 result:5000 text:3000)
  string(REPLACE ":" ";-runs=" arguments ${target})
  list(GET arguments 0 name)
  dipolar_register(fuzz.${name} fuzz
    ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:fuzzer> ${arguments} -seed=1 -use_cmp=0)
endforeach()
