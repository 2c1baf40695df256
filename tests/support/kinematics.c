#include "tests/support/kinematics.h"

#include <math.h>

void assert_physical(const dipolar_process *process, const double *momenta, double tolerance) {
    const double energy = momenta[0] + (process->incoming == 2 ? momenta[4] : 0);
    double excess[4] = {0};
    for (int leg = 0; leg < process->legs; leg++) {
        const double *p = momenta + 4 * leg;
        assert_near(p[0], hypot(hypot(p[1], p[2]), hypot(p[3], process->masses[leg])), tolerance, energy);
        for (int mu = 0; mu < 4; mu++)
            excess[mu] += leg < process->incoming ? -p[mu] : p[mu];
    }
    for (int mu = 0; mu < 4; mu++)
        assert_near(excess[mu], 0, tolerance, energy);
}

static void mix(double *a, double *b, double diagonal, double into_a, double into_b) {
    const double old_a = *a;
    *a = diagonal * old_a + into_a * *b;
    *b = diagonal * *b + into_b * old_a;
}

void transform_generically(double *vectors, int64_t count) {
    for (double *p = vectors; p < vectors + 4 * count; p += 4) {
        mix(&p[1], &p[3], cos(0.7), sin(0.7), -sin(0.7));
        mix(&p[0], &p[3], cosh(0.6), sinh(0.6), sinh(0.6));
        mix(&p[2], &p[3], cos(2.1), sin(2.1), -sin(2.1));
    }
}
