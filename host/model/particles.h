/* The particles that Dipolar knows by name. */
#ifndef DIPOLAR_HOST_MODEL_PARTICLES_H
#define DIPOLAR_HOST_MODEL_PARTICLES_H

#include <stdbool.h>

#include "host/model/codes.h"

typedef enum particle_type {
    TYPE_COLOURLESS,
    TYPE_QUARK,
    TYPE_GLUON,
    TYPE_SQUARK,
    TYPE_GLUINO
} particle_type;

/* A code that is not in the table is colourless. */
particle_type dp_particle_type(int code);

/* 1, 3, -3 or 8 */
int dp_particle_colour(int code);

/* NaN where there is no default. */
double dp_default_mass(int code);

/* Three times the electric charge; UNKNOWN_CHARGE beyond the Standard Model. */
enum { UNKNOWN_CHARGE = 1 << 16 };
int dp_charge_in_thirds(int code);

/* The code itself for a particle that is its own antiparticle. */
int dp_antiparticle(int code);

/* Whether a number can be a PDG code at all. */
bool dp_is_particle_code(long code);

#endif
