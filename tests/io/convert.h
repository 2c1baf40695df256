/* Conversions by the HepMC3 library. They return the number of events. */
#ifndef DIPOLAR_TESTS_IO_CONVERT_H
#define DIPOLAR_TESTS_IO_CONVERT_H

#ifdef __cplusplus
extern "C" {
#endif

int convert_to_hepmc2(const char *from, const char *to);
int convert_to_hepmc3(const char *from, const char *to);

#ifdef __cplusplus
}
#endif

#endif
