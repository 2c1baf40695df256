/* Changing the masses of an event's legs while keeping its total momentum. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_RESHUFFLE_H
#define DIPOLAR_HOST_FORMATS_EVENTS_RESHUFFLE_H

#include <stdbool.h>

/* Puts one or two incoming legs, and the outgoing ones, on the given masses. In the rest frame of each side,
 * all its three-momenta are scaled by one factor; both sides end with the total of the incoming legs, or of a
 * single outgoing one. Returns false, with the momenta spoilt, if the masses do not fit into the energy. */
bool dp_reshuffle(double (*momenta)[4], const double *masses, int legs, int incoming);

/* Takes `p` from the rest frame of `from` to that of `to`, both by boosts without a rotation. These two must
 * be timelike. */
void dp_change_frame(const double from[4], const double to[4], double p[4]);

void dp_sum_momenta(const double (*momenta)[4], int count, double total[4]);

/* Negative for a spacelike vector. */
double dp_invariant_mass(const double p[4]);

#endif
