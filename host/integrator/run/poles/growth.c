/* The residue of a pole is an analytic function of the position, so a few generic positions stand for all,
 * also for those that the cuts accept. */
#include "host/integrator/run/poles/growth.h"

#include "host/base/error.h"

/* The majority of the paths decides. */
enum { PATHS = 3, MOST_DISTANCES = 3 };

/* An invariant goes as the square of these, so a provider that works in doubles keeps four digits. */
static const double DISTANCES[] = {1e-4, 1e-6};
/* Here it goes as the distance itself. A width of more than 1e-7 of the mass is noticed. */
static const double RESONANCE_DISTANCES[] = {1e-7, 1e-9};
/* The peak and its two flanks, where that of a W has fallen to a sixtieth. */
static const double PEAK_DISTANCES[] = {1e-6, -0.2, 0.2};
#define PEAK_OVER_FLANKS 5

typedef struct path_values {
    double squared[PATHS][MOST_DISTANCES]; /* NaN for a point that is refused */
} path_values;

static dipolar_status walk(dipolar_engine *engine, const collision *beams, const dipolar_plan *plan,
                           const pole *at, const double *distances, int count, path_values *values,
                           dipolar_error *error) {
    double momenta[PATHS * MOST_DISTANCES * MAX_LEGS * 4], squared[PATHS * MOST_DISTANCES], *next = momenta;
    for (int n = 0; n < PATHS * count; n++) {
        const pole_position where = dp_numbered_position(n / count);
        const pole_point point = dp_point_near(beams, at, &where, distances[n % count], FRAME_OF_PARTONS);
        for (const vec4 *p = point.p; p < point.p + point.legs; p++) {
            *next++ = p->e;
            *next++ = p->x;
            *next++ = p->y;
            *next++ = p->z;
        }
    }
    const dipolar_batch batch = {
        .size = sizeof batch, .count = PATHS * count, .momenta = momenta, .real = squared};
    TRY(dipolar_evaluate(engine, plan, &batch, error));
    for (int n = 0; n < PATHS * count; n++)
        values->squared[n / count][n % count] = fabs(squared[n]);
    return DIPOLAR_OK;
}

/* The cross section in a step of ln d is constant for a logarithmic divergence, and falls at least as d
 * where there is none. The line is drawn at the root of d. */
dipolar_status dp_find_growth(dipolar_engine *engine, const collision *beams, const dipolar_plan *plan,
                              const pole *at, bool *diverges, dipolar_error *error) {
    const double *distances = at->kind == POLE_RESONANCE ? RESONANCE_DISTANCES : DISTANCES;
    path_values values;
    TRY(walk(engine, beams, plan, at, distances, 2, &values, error));
    const double growth = pow(distances[0] / distances[1], dp_phase_space_power(at) - 0.5);
    int votes = 0;
    for (int path = 0; path < PATHS; path++)
        votes += values.squared[path][1] > growth * values.squared[path][0];
    *diverges = 2 * votes > PATHS;
    return DIPOLAR_OK;
}

dipolar_status dp_find_peak(dipolar_engine *engine, const collision *beams, const dipolar_plan *plan,
                            const pole *at, bool *peaks, dipolar_error *error) {
    *peaks = false;
    for (int n = 0; n < MOST_DISTANCES; n++)
        if (!dp_is_reachable(beams, at, PEAK_DISTANCES[n]))
            return DIPOLAR_OK;
    path_values values;
    TRY(walk(engine, beams, plan, at, PEAK_DISTANCES, MOST_DISTANCES, &values, error));
    int votes = 0;
    for (int path = 0; path < PATHS; path++) {
        const double *squared = values.squared[path];
        votes += squared[0] > PEAK_OVER_FLANKS * (squared[1] + squared[2]) / 2;
    }
    *peaks = 2 * votes > PATHS;
    return DIPOLAR_OK;
}
