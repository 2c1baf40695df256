/* The bounds that decide an event's status. docs/physics/dipoles.md gives the reasons. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_LIMITS_H
#define DIPOLAR_KERNELS_BASE_EVENT_LIMITS_H

/* The incoming energy in GeV. Within these no intermediate result leaves the range of a double. */
#define LOWEST_ENERGY 1e-9
#define HIGHEST_ENERGY 1e12

/* A soft leg that its producer found by subtraction is off shell by this part of the total energy. */
#define ENERGY_ROUNDING 1e-14

/* Two partons whose p_i.p_j is below this part of E_i E_j, or of s, lie on the singularity: doubles cannot
 * tell their directions apart. */
#define SINGULAR_PRODUCT 1e-30

/* Mappings and coefficients lose only the digits of the angle, so they are rescued below this part of E_i
 * E_j. */
#define FRAGILE_ANGLE 1e-10

/* Real and dipoles cancel, so weights are rescued below this part of E_i E_j, or of s. */
#define FRAGILE_PRODUCT 1e-6

/* A run rescues only below this. Real minus dipoles then errs by about 1e-16 / 1e-11 of a typical weight,
 * which an integral can afford. */
#define FRAGILE_RUN_PRODUCT 1e-11

/* A difference is fragile below this part of its terms. */
#define FRAGILE_DIFFERENCE 1e-5

#endif
