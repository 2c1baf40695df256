dipolar_test(parameters SOURCES test_parameters.c)
dipolar_test(json SOURCES test_json.c)
