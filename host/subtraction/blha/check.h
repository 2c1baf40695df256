/* Holding the loops of a BLHA2 library against the poles of I. */
#ifndef DIPOLAR_HOST_SUBTRACTION_BLHA_CHECK_H
#define DIPOLAR_HOST_SUBTRACTION_BLHA_CHECK_H

#include "dipolar/operators.h"
#include "host/amplitudes/blha/blha.h"

enum { CHECK_POINTS = 6 };

/* The library's loop at the points of the checks, rescaled if that is asked for. NaN where it failed. */
typedef struct checked_loop {
    double born[CHECK_POINTS];
    double laurent[CHECK_POINTS][3];
    double unit[CHECK_POINTS]; /* alpha_s / 2 pi times the Born */
} checked_loop;

/* Holds the loop of `channel` against the Born and I of `operators`, at mu_r = `scale_factor` times a
 * standard scale. The points depend on the masses alone. */
dipolar_status dp_blha_check_loop(const dipolar_blha *blha, const dipolar_operators *operators,
                                  const flavour_list *channel, double scale_factor, checked_loop *loop,
                                  dipolar_error *error);

#endif
