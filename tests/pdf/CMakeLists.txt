dipolar_test(pdf_interpolation SOURCES test_interpolation.c sets.c PER_BACKEND)
dipolar_test(pdf_published_sets SOURCES test_published_sets.c sets.c PER_BACKEND)
dipolar_test(pdf_loading SOURCES test_loading.c sets.c)
