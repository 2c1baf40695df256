dipolar_test(recursion_plans SOURCES test_plans.c)
dipolar_test(recursion_identities SOURCES test_identities.c)
dipolar_test(recursion_events SOURCES test_events.c PER_BACKEND)
dipolar_python_test(recursion_madgraph FILE test_madgraph.py PER_BACKEND)
