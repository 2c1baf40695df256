/* A pole is a part of a channel's phase space where a propagator is on shell. This header gives points at any
 * distance from one. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_POLE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_POLE_H

#include "host/integrator/run/collision.h"
#include "kernels/base/math/vec4.h"

/* What happens to the pole's legs as the distance d goes to 0. Each kind keeps its own ratios fixed, so a cut
 * that accepts one point at the pole accepts a region that does not shrink with d. */
typedef enum pole_kind {
    POLE_SOFT,      /* their momenta go as d */
    POLE_COLLINEAR, /* the angles between them go as d */
    POLE_BEAM,      /* their angles to the `beam` go as d */
    POLE_NO_ENERGY, /* they are all outgoing legs, and their mass goes as d; the `beam` keeps its fraction */
    POLE_RESONANCE, /* their squared mass is (1 + d) `mass`^2 */
    POLE_NONE       /* there are none: this stands for the whole phase space */
} pole_kind;

enum { NO_BEAM = -1 };

typedef struct pole {
    const dipolar_process *process;
    pole_kind kind;
    unsigned legs; /* outgoing ones, one bit each */
    int beam;
    int particle; /* on the line; 0 if that is not known */
    double mass;
    bool is_subtracted; /* by a dipole */
} pole;

static inline bool has_leg(unsigned legs, int leg) { return legs >> leg & 1; }
static inline int count_of(unsigned legs) { return __builtin_popcount(legs); }
static inline int first_of(unsigned legs) { return __builtin_ctz(legs); }
static inline unsigned outgoing_legs(const dipolar_process *process) { return (1U << process->legs) - 4; }

/* The sum of the masses of these legs. */
double dp_threshold_of(const dipolar_process *process, unsigned legs);

/* The massless partons among these legs. */
unsigned dp_partons_of(const collision *beams, const dipolar_process *process, unsigned legs);

/* Whether the masses and the beams leave room for points at this distance. */
bool dp_is_reachable(const collision *beams, const pole *at, double distance);

/* A step in ln d holds a share of phase space that goes as this power of d, if the parton densities go as
 * 1/sqrt(x). With those, a partonic cross section must grow as its energy vanishes to be called divergent. */
int dp_phase_space_power(const pole *at);

/* A position gives all that the distance leaves open. Its coordinates may be any numbers; those of order 1
 * give ordinary points, and energies and angles get exponentially close to their ends beyond. */
enum { MOST_COORDINATES = 3 * MAX_LEGS };
typedef struct pole_position {
    double at[MOST_COORDINATES];
} pole_position;

/* A position of order 1 that depends on its number alone. */
pole_position dp_numbered_position(int number);

typedef struct pole_point {
    int legs;
    int32_t flavours[MAX_LEGS];
    vec4 p[MAX_LEGS];
    int dimensions; /* the coordinates that it depends on */
} pole_point;

typedef enum point_frame { FRAME_OF_BEAMS, FRAME_OF_PARTONS } point_frame;

/* The pole must be reachable. Soft momenta and small angles to the beams keep their digits at any distance.
 * At a distance of 0 soft legs are left out, which gives the counter-event. */
pole_point dp_point_near(const collision *beams, const pole *at, const pole_position *where, double distance,
                         point_frame frame);

#endif
