dipolar_test(limits_of_providers SOURCES test_providers.c provider.c)
dipolar_test(limits_on_back_ends SOURCES test_back_ends.c provider.c PER_BACKEND)
dipolar_test(massless_limit SOURCES test_massless_limit.c)
dipolar_python_test(cli_limits FILE test_limits.py)
