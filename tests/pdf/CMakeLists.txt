dipolar_test(pdf_interpolation SOURCES test_interpolation.c sets.c PER_BACKEND)
dipolar_test(pdf_published_sets SOURCES test_published_sets.c sets.c PER_BACKEND)
target_compile_definitions(test_pdf_published_sets PRIVATE
  LHAPDF_VALUES="${PROJECT_SOURCE_DIR}/tests/data/lhapdf_values.json")
dipolar_test(pdf_loading SOURCES test_loading.c sets.c)
