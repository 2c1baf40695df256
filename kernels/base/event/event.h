/* An event as the physics sees it: on shell, balanced, with all its scalar products. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_EVENT_H
#define DIPOLAR_KERNELS_BASE_EVENT_EVENT_H

#include "kernels/base/event/tables.h"
#include "kernels/base/math/vec4.h"

typedef struct event {
    real alpha_s;
    real status;  /* a dipolar_event_status */
    mask fragile; /* the lanes in which a formula has lost too many digits; they will be rescued */
    vec4 p[LEG_ROOM];
    real inverse_energy[LEG_ROOM];
    real products[PAIR_ROOM];         /* by PAIR_INDEX */
    real inverse_products[PAIR_ROOM]; /* of the coloured pairs alone */
#ifdef DIPOLAR_DOUBLE_DOUBLE
    vec4 velocity[LEG_ROOM]; /* the scratch of take_products(), which a rescue keeps off the stack */
#endif
} event;

KERNEL int pair_index(int i, int j) { return PAIR_INDEX(i, j); }

/* p_i.p_j for two different legs. Its relative error is REAL_EPSILON over their angle, not its square. */
KERNEL real product(const event *ev, int i, int j) { return ev->products[pair_index(i, j)]; }

#endif
