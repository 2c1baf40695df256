# These read the pages and run the command as a user would, so the sanitizers have nothing to add.
if(DIPOLAR_SANITIZE)
  return()
endif()

dipolar_python_test(manual_links FILE test_links.py)
dipolar_python_test(manual_tutorial FILE test_tutorial.py MODULES cffi numpy)
