/* The notation of the paper's appendix D for e+ e- > Q Qbar (g), with the legs in that order. */
#ifndef DIPOLAR_TESTS_AMPLITUDES_ANNIHILATION_H
#define DIPOLAR_TESTS_AMPLITUDES_ANNIHILATION_H

#include <complex.h>
#include <math.h>
#include <string.h>

#include "tests/support/outputs.h"

#define FOUR_PI 12.566370614359172

typedef struct annihilation {
    double s;
    double mu2;      /* m^2 / s */
    double vv, aa;   /* D.3, D.4 */
    double unit;     /* our |M|^2 over the paper's: 16 pi s times the sigma_0 of D.5 */
    double emission; /* C_F 8 pi alpha_s / s */
} annihilation;

static inline annihilation annihilation_of(const dipolar_plan *plan, double sqrt_s) {
    const dipolar_options *options = dipolar_plan_options(plan);
    const dipolar_process *process = dipolar_plan_process(plan);
    const double s = sqrt_s * sqrt_s, sin2w = dipolar_options_get(options, DIPOLAR_SIN2W);
    const double mz = dipolar_options_get(options, DIPOLAR_MZ), wz = dipolar_options_get(options, DIPOLAR_WZ);
    const double e2 = FOUR_PI * dipolar_options_get(options, DIPOLAR_ALPHA_EM);

    const bool up_type = process->flavours[2] % 2 == 0;
    const double charge = up_type ? 2.0 / 3 : -1.0 / 3, axial = up_type ? 0.5 : -0.5;
    const double vector = axial - 2 * charge * sin2w, electron_vector = -0.5 + 2 * sin2w;
    const double complex chi = s / (s - mz * mz + I * mz * wz) / (4 * sin2w * (1 - sin2w)); /* D.6 */
    const double resonant = (electron_vector * electron_vector + 0.25) * creal(chi * conj(chi));
    return (annihilation){
        .s = s,
        .mu2 = process->masses[2] * process->masses[2] / s,
        .vv =
            charge * charge - 2 * electron_vector * vector * charge * creal(chi) + resonant * vector * vector,
        .aa = resonant * axial * axial,
        .unit = 4 * e2 * e2,
        .emission = 4.0 / 3 * 2 * FOUR_PI * dipolar_options_get(options, DIPOLAR_ALPHA_S) / s,
    };
}

/* x_i, in the centre-of-mass frame. */
static inline double energy_fraction(const annihilation *a, const double *momenta, int leg) {
    return 2 * momenta[4 * leg] / sqrt(a->s);
}

/* |M|^2 is quadratic in the beam's direction, so its mean over both senses of three axes is its average over
 * all orientations. */
enum { BEAM_DIRECTIONS = 6 };

static inline void turn_beams(const double *momenta, int legs, int direction, double *turned) {
    memcpy(turned, momenta, (size_t)legs * 4 * sizeof *momenta);
    for (int beam = 0; beam < 2; beam++)
        for (int axis = 0; axis < 3; axis++)
            turned[4 * beam + 1 + axis] = axis != direction / 2   ? 0
                                          : beam == direction % 2 ? momenta[0]
                                                                  : -momenta[0];
}

#endif
