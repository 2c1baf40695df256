/* The readers of the HepMC3 library, callable from C. */
#ifndef DIPOLAR_TESTS_WRITER_HEPMC3_H
#define DIPOLAR_TESTS_WRITER_HEPMC3_H

#include "dipolar.h"

/* An event as they see it. Its legs are those of the hard vertex. */
typedef struct read_event {
    int group; /* from 1 */
    int is_counter_event;
    int beams[2];
    double beam_energies[2];
    int legs, flavours[DIPOLAR_MAX_LEGS], tags[DIPOLAR_MAX_LEGS][2];
    double momenta[DIPOLAR_MAX_LEGS][4], masses[DIPOLAR_MAX_LEGS];
    int variations;
    double weights[DIPOLAR_VARIATIONS];
    char last_weight_name[64];
    double mu_r, mu_f, alpha_s;
    double cross_section, error;
} read_event;

#ifdef __cplusplus
extern "C" {
#endif

/* Both fill in zeroed events, and return their number. */
int read_with_hepmc3(const char *path, read_event *events, int room);
int read_with_lhef(const char *path, read_event *events, int room);

#ifdef __cplusplus
}
#endif

#endif
