#include "host/formats/events/reshuffle.h"

#include <float.h>
#include <math.h>
#include <string.h>

static double spatial_product(const double p[4], const double q[4]) {
    return p[1] * q[1] + p[2] * q[2] + p[3] * q[3];
}

static double shell_energy(const double p[4], double mass) {
    return sqrt(spatial_product(p, p) + mass * mass);
}

double dp_invariant_mass(const double p[4]) {
    const double square = p[0] * p[0] - spatial_product(p, p);
    return copysign(sqrt(fabs(square)), square);
}

void dp_sum_momenta(const double (*momenta)[4], int count, double total[4]) {
    memset(total, 0, 4 * sizeof *total);
    for (int leg = 0; leg < count; leg++)
        for (int mu = 0; mu < 4; mu++)
            total[mu] += momenta[leg][mu];
}

typedef enum direction { TO_REST = -1, FROM_REST = 1 } direction;

static void boost(const double frame[4], double mass, direction way, double p[4]) {
    const double energy = (frame[0] * p[0] + way * spatial_product(frame, p)) / mass;
    const double along = way * (p[0] + energy) / (frame[0] + mass);
    p[0] = energy;
    for (int axis = 1; axis < 4; axis++)
        p[axis] += along * frame[axis];
}

void dp_change_frame(const double from[4], const double to[4], double p[4]) {
    boost(from, dp_invariant_mass(from), TO_REST, p);
    boost(to, dp_invariant_mass(to), FROM_REST, p);
}

/* The factor on the three-momenta for which the energies add up to `energy`; NaN if there is none. Their sum
 * is convex in it, so Newton's method cannot go astray. */
static double find_factor(const double (*momenta)[4], const double *masses, int count, double energy) {
    enum { MOST_STEPS = 64 };
    double threshold = 0;
    for (int leg = 0; leg < count; leg++)
        threshold += masses[leg];
    double factor = 1;
    for (int step = 0; step < MOST_STEPS && threshold < energy; step++) {
        double excess = -energy, slope = 0;
        for (int leg = 0; leg < count; leg++) {
            const double square = spatial_product(momenta[leg], momenta[leg]);
            const double own = sqrt(factor * factor * square + masses[leg] * masses[leg]);
            excess += own;
            slope += own > 0 ? factor * square / own : 0;
        }
        if (fabs(excess) <= 2 * count * DBL_EPSILON * energy)
            return factor;
        factor -= excess / slope;
    }
    return NAN;
}

static bool reshuffle_side(double (*momenta)[4], const double *masses, int count, const double total[4]) {
    if (count == 1) {
        memcpy(momenta[0], total, sizeof momenta[0]);
        return true;
    }
    double own[4];
    dp_sum_momenta((const double(*)[4])momenta, count, own);
    const double own_mass = dp_invariant_mass(own), total_mass = dp_invariant_mass(total);
    if (!(own_mass > 0))
        return false;
    for (int leg = 0; leg < count; leg++)
        boost(own, own_mass, TO_REST, momenta[leg]);
    const double factor = find_factor((const double(*)[4])momenta, masses, count, total_mass);
    for (int leg = 0; leg < count; leg++) {
        double *p = momenta[leg];
        for (int axis = 1; axis < 4; axis++)
            p[axis] *= factor;
        p[0] = shell_energy(p, masses[leg]);
        boost(total, total_mass, FROM_REST, p);
        p[0] = shell_energy(p, masses[leg]);
    }
    return factor > 0;
}

bool dp_reshuffle(double (*momenta)[4], const double *masses, int legs, int incoming) {
    double total[4];
    dp_sum_momenta((const double(*)[4])momenta, incoming, total);
    /* A leg that is alone on its side has the whole momentum, so its mass decides the energy. */
    if (incoming == 1 || legs == incoming + 1)
        total[0] = shell_energy(total, masses[incoming == 1 ? 0 : incoming]);
    return reshuffle_side(momenta, masses, incoming, total) &&
           reshuffle_side(momenta + incoming, masses + incoming, legs - incoming, total);
}
