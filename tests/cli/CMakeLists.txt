dipolar_python_test(cli_usage FILE test_usage.py)
dipolar_python_test(cli_eval FILE test_eval.py PER_BACKEND)
dipolar_python_test(cli_lhe FILE test_lhe.py)
dipolar_python_test(cli_streaming FILE test_streaming.py)
