/* The built-in one-loop amplitudes: 2 Re(M0* M1), summed and averaged like the Born, renormalised, in the
 * 't Hooft-Veltman scheme and with (4 pi)^eps / Gamma(1 - eps) taken out. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_ONE_LOOP_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_ONE_LOOP_H

#include "kernels/amplitudes/loops/form_factors.h"
#include "kernels/amplitudes/loops/heavy_pair.h"

/* What the channels of one point share, given the same masses. Start each point with zeros. */
typedef struct loop_cache {
    bool is_filled;
    pair_functions pair;
} loop_cache;

/* `form` must come from dp_loop_form(). loop_at_scale() then gives the Laurent coefficients at any scale. The
 * lanes that lose more than four digits are added to ev->fragile. */
KERNEL loop_terms one_loop(const loop_form *form, event *ev, loop_cache *cache) {
    switch (form->family) {
    case NEUTRAL_CURRENT_LOOP:
        return neutral_current_loop(form, ev);
    case CHARGED_CURRENT_LOOP:
        return charged_current_loop(form, ev);
    case PAIR_FROM_GLUONS:
    case PAIR_FROM_QUARKS: /* They share a case, so that make_pair_functions() is inlined once. */
        if (!cache->is_filled)
            make_pair_functions(form, ev, &cache->pair);
        cache->is_filled = true;
        return heavy_pair_loop(form, form->family == PAIR_FROM_GLUONS, ev, &cache->pair);
    case NO_LOOP: /* The host refuses to evaluate it. */
        break;
    }
    UNREACHABLE();
}

#endif
