dipolar_test(reference_dipoles SOURCES test_dipoles.c)
dipolar_test(splitting_functions SOURCES test_splitting.c)
dipolar_test(limit_points SOURCES test_limits.c)
dipolar_test(comparison SOURCES test_comparison.c)
dipolar_test(agreement SOURCES test_agreement.c PER_BACKEND)
dipolar_test(power_laws SOURCES test_power_laws.c PER_BACKEND)
dipolar_python_test(cli_check FILE test_check.py)

# `dipolar check` with no further word, made quick.
add_executable(test_plain_check one_event.c $<TARGET_OBJECTS:dipolar_cli>)
target_link_libraries(test_plain_check PRIVATE $<TARGET_PROPERTY:dipolar_cli,LINK_LIBRARIES>)
target_link_options(test_plain_check PRIVATE LINKER:--wrap=dipolar_compare,--wrap=dipolar_compare_operators)
dipolar_register(cli_plain_check simd $<TARGET_FILE:test_plain_check> check)
