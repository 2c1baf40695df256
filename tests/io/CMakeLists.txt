dipolar_test(read_text SOURCES test_text.c fixture.c)
dipolar_test(read_lhe SOURCES test_lhe.c fixture.c)
