/* The grids are trained on the points that miss the cuts by least, as in the cross-entropy method: R. Y.
 * Rubinstein, Eur. J. Oper. Res. 99 (1997) 89. If no point ever passes, a random descent tells cuts that are
 * very narrow from those that leave nothing. */
#include "host/integrator/run/cut_search.h"

#include <math.h>
#include <stdlib.h>

#include "host/integrator/analysis/conditions.h"
#include "host/integrator/run/vegas.h"
#include "kernels/base/math/philox.h"
#include "kernels/integrator/phase_space/phase_space.h"
#include "kernels/integrator/phase_space/vegas.h"

enum {
    POINTS = 1024,
    BEST_POINTS = POINTS / 4,
    ENOUGH_PASSING = POINTS / 10,
    MOST_PASSES = 48,
    PATIENCE = 4
};
enum { DESCENTS = 4, DESCENT_STEPS = 2000 };

/* What an event that lacks an observable, or lies beyond the beams' energy, misses by. */
#define FAR 100.0

typedef struct candidate {
    double miss;
    uint32_t number; /* from which its coordinates can be drawn again */
} candidate;

typedef struct cube_point {
    double x[MAX_DIMENSIONS + 2], cells[MAX_DIMENSIONS];
    double weight; /* the grids' Jacobian */
} cube_point;

static cube_point draw_point(const cut_search *search, const vegas_grid *grids, uint32_t number) {
    cube_point point = {.weight = 1};
    random_stream stream = {0, number, 0, 0};
    for (int n = 0; n < search->dimensions; n += 2)
        draw_two(&stream, &point.x[n], &point.x[n + 1]);
    for (int n = 0; n < search->dimensions; n++)
        point.x[n] = vegas_map(&grids[n], point.x[n], &point.cells[n], &point.weight);
    return point;
}

/* It is 0 for an event that passes. Each condition counts only logarithmically, so that none hides the
 * others. */
static double miss_of(const cut_search *search, const cube_point *at) {
    const phase_space_table *space = search->space;
    unit_point point = {at->x, 1, false};
    sampled_event ev;
    sample_event(space, &point, false, &ev); /* The mirror image passes if this does. */
    if (!(point.weight > 0))
        return FAR * (MOST_CONDITIONS + 1);
    const double boost = ev.fraction[0] * space->beam_energy[0] / ev.p[0].e;
    for (int leg = 0; leg < space->legs.count; leg++)
        ev.p[leg] = boost_along_beams(ev.p[leg], boost);
    const particle_list particles = {ev.p, search->flavours, space->legs.count};
    const condition_list conditions = dp_conditions_of(search->analysis);
    double values[MOST_CONDITIONS], miss = 0;
    if (dp_measure_conditions(&conditions, &particles, values))
        return 0;
    for (int n = 0; n < conditions.count; n++)
        miss += isnan(values[n])
                    ? FAR
                    : asinh(fmax(fmax(conditions.min[n] - values[n], values[n] - conditions.max[n]), 0));
    /* The conditions only guide, and may all hold for an event that fails. */
    return miss > 0 ? miss : FAR;
}

static int compare_misses(const void *first, const void *second) {
    const candidate *a = first, *b = second;
    return a->miss < b->miss ? -1 : a->miss > b->miss ? 1 : (a->number > b->number) - (a->number < b->number);
}

/* Draws the points of a pass, and puts the nearest first. */
static void rank_points(const cut_search *search, const vegas_grid *grids, int pass, candidate *ranked) {
    for (int n = 0; n < POINTS; n++) {
        const uint32_t number = (uint32_t)(pass * POINTS + n);
        const cube_point point = draw_point(search, grids, number);
        ranked[n] = (candidate){miss_of(search, &point), number};
    }
    qsort(ranked, POINTS, sizeof *ranked, compare_misses);
}

/* With their Jacobians, the best points keep the proportions between separate regions. */
static void train_on_best(const cut_search *search, const candidate *ranked, vegas_grid *grids) {
    double weights[MAX_DIMENSIONS][VEGAS_CELLS] = {{0}}, sum = 0, squares = 0;
    for (int n = 0; n < BEST_POINTS; n++) {
        const cube_point point = draw_point(search, grids, ranked[n].number);
        sum += point.weight;
        squares += square(point.weight);
        for (int dimension = 0; dimension < search->dimensions; dimension++)
            weights[dimension][(int)point.cells[dimension]] += point.weight;
    }
    for (int dimension = 0; dimension < search->dimensions; dimension++)
        dp_refine_grid(&grids[dimension], weights[dimension], square(sum) / squares, 0);
}

/* Each step moves a few coordinates by a length of any order of magnitude, and is kept if it gets no worse.
 */
static bool descend(const cut_search *search, cube_point point, uint32_t number) {
    const double shortest_step = 1e-9, edge = 1e-15, rounding = 1e-8;
    random_stream stream = {0, number, 1, 0};
    double miss = miss_of(search, &point);
    for (int step = 0; step < DESCENT_STEPS && miss > rounding; step++) {
        cube_point next = point;
        double size = 0, share = 0;
        draw_two(&stream, &size, &share);
        for (int n = 0; n < search->dimensions; n++) {
            double chance = 0, way = 0;
            draw_two(&stream, &chance, &way);
            if (chance < share || n == step % search->dimensions)
                next.x[n] =
                    fmin(fmax(point.x[n] + (2 * way - 1) * pow(shortest_step, square(size)), edge), 1 - edge);
        }
        const double next_miss = miss_of(search, &next);
        if (next_miss <= miss) {
            point = next;
            miss = next_miss;
        }
    }
    return miss <= rounding;
}

bool dp_find_passing_event(const cut_search *search, vegas_grid *grids) {
    for (int n = 0; n < search->dimensions; n++)
        dp_make_uniform_grid(&grids[n]);
    if (search->analysis->cut_count == 0)
        return true;
    candidate ranked[POINTS];
    bool has_passed = false;
    double least_miss = INFINITY;
    for (int pass = 0, idle = 0;; pass++) {
        rank_points(search, grids, pass, ranked);
        has_passed = has_passed || ranked[0].miss == 0;
        const double miss = ranked[BEST_POINTS - 1].miss;
        idle = miss < 0.9 * least_miss ? 0 : idle + 1;
        least_miss = idle == 0 ? miss : least_miss;
        if (ranked[ENOUGH_PASSING].miss == 0 || idle == PATIENCE || pass == MOST_PASSES)
            break;
        train_on_best(search, ranked, grids);
    }
    for (int n = 0; n < DESCENTS && !has_passed; n++)
        has_passed = descend(search, draw_point(search, grids, ranked[n].number), ranked[n].number);
    return has_passed;
}
