/* The search minimises the squared violation of the cuts by the method of Levenberg and Marquardt, from a
 * fixed list of starts. */
#include "host/integrator/run/poles/search.h"

#include "host/integrator/run/poles/conditions.h"

enum { STARTS = 24, TRIALS_PER_START = 6, MOST_STEPS = 40, MOST_RETREATS = 5, SWEEPS = 12 };

#define FARTHEST_COORDINATE 10.0
#define LONGEST_STEP 2.0
#define COST_OF_MISSING 1e3
/* A descent ends when two steps in a row have left more than this part of the cost. */
#define STALLED 0.95

typedef struct searcher {
    const collision *beams;
    const pole *at;
    condition_list conditions;
    search_depth depth;
    /* The search aims inside the bounds, or it would only converge on one from outside. */
    double min[MOST_CONDITIONS], max[MOST_CONDITIONS];
    int dimensions;
    bool has_found;
    position found; /* the first that passed */
} searcher;

typedef struct trial {
    position where;
    double values[MOST_CONDITIONS];
    double cost;
} trial;

typedef struct slope_table {
    double of[MOST_CONDITIONS][MOST_COORDINATES];
} slope_table;

static double clamp(double value, double min, double max) {
    return value < min ? min : value > max ? max : value;
}

static void aim_inside(searcher *self, double margin) {
    const condition_list *conditions = &self->conditions;
    for (int n = 0; n < conditions->count; n++) {
        const double inset = fmin(margin, (conditions->max[n] - conditions->min[n]) / 2);
        self->min[n] = conditions->min[n] + inset;
        self->max[n] = conditions->max[n] - inset;
    }
}

static double shortfall(const searcher *self, int condition, double value) {
    return clamp(value, self->min[condition], self->max[condition]) - value;
}

static trial try_position(searcher *self, position where) {
    const pole_point point =
        dp_point_near(self->beams, self->at, &where, self->depth.distance, FRAME_OF_BEAMS);
    const particle_list event = {point.p, point.flavours, point.legs};
    trial made = {.where = where};
    self->dimensions = point.dimensions;
    if (dp_measure_conditions(&self->conditions, &event, made.values) && !self->has_found) {
        self->has_found = true;
        self->found = where;
    }
    for (int n = 0; n < self->conditions.count; n++)
        made.cost += isfinite(made.values[n]) ? square(shortfall(self, n, made.values[n])) : COST_OF_MISSING;
    return made;
}

/* A value jumps where jets merge or change places. A slope across that says nothing, and is left at 0. */
static void find_slopes(searcher *self, const trial *here, slope_table *slopes) {
    for (int axis = 0; axis < self->dimensions; axis++) {
        position moved = here->where;
        moved.at[axis] += self->depth.difference_step;
        const trial there = try_position(self, moved);
        for (int n = 0; n < self->conditions.count; n++) {
            const double change = there.values[n] - here->values[n];
            slopes->of[n][axis] = fabs(change) < 0.5 ? change / self->depth.difference_step : 0;
        }
    }
}

static double product_of(const double *a, const double *b, int count) {
    double sum = 0;
    for (int n = 0; n < count; n++)
        sum += a[n] * b[n];
    return sum;
}

/* Minimises damping |step|^2 plus the squared shortfalls of the linearised values. The step is a weighted sum
 * of the slopes, and each weight in turn is set to its best value given the others (Hildreth's method). */
static position step_from(const searcher *self, const trial *here, const slope_table *slopes,
                          double damping) {
    const int dimensions = self->dimensions;
    double step[MOST_COORDINATES] = {0}, weights[MOST_CONDITIONS] = {0};
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int n = 0; n < self->conditions.count; n++) {
            if (!isfinite(here->values[n]) || (isinf(self->min[n]) && isinf(self->max[n])))
                continue;
            const double *slope = slopes->of[n], norm = product_of(slope, slope, dimensions);
            const double by_others =
                here->values[n] + product_of(slope, step, dimensions) - weights[n] * norm;
            const double weight = shortfall(self, n, by_others) / (norm + damping);
            for (int axis = 0; axis < dimensions; axis++)
                step[axis] += (weight - weights[n]) * slope[axis];
            weights[n] = weight;
        }
    const double shortening = LONGEST_STEP / fmax(sqrt(product_of(step, step, dimensions)), LONGEST_STEP);
    position moved = here->where;
    for (int axis = 0; axis < dimensions; axis++)
        moved.at[axis] =
            clamp(moved.at[axis] + shortening * step[axis], -FARTHEST_COORDINATE, FARTHEST_COORDINATE);
    return moved;
}

/* The damping is relative to the root of the cost, so that it fades as the cuts come near. */
static void descend(searcher *self, trial here) {
    slope_table slopes;
    double damping = 0.1;
    for (int steps = 0, stalls = 0; steps < MOST_STEPS && stalls < 2 && !self->has_found; steps++) {
        find_slopes(self, &here, &slopes);
        const double violation = sqrt(fmod(here.cost, COST_OF_MISSING));
        trial next = try_position(self, step_from(self, &here, &slopes, damping * violation + 1e-12));
        for (int retreats = 0; !(next.cost < here.cost); retreats++) {
            if (retreats == MOST_RETREATS)
                return;
            damping *= 6;
            next = try_position(self, step_from(self, &here, &slopes, damping * violation + 1e-12));
        }
        stalls = next.cost > STALLED * here.cost ? stalls + 1 : 0;
        damping /= 4;
        here = next;
    }
}

bool dp_search(const collision *beams, const analysis_table *analysis, const pole *at, search_depth depth,
               position *found) {
    static const double MARGINS[] = {0.1, 1e-2, 1e-4};
    searcher self = {.beams = beams, .at = at, .conditions = dp_conditions_of(analysis), .depth = depth};
    for (int start = 0; start < STARTS && !self.has_found; start++) {
        aim_inside(&self, MARGINS[start % (sizeof MARGINS / sizeof *MARGINS)]);
        trial best = try_position(&self, dp_numbered_position(start * TRIALS_PER_START));
        for (int n = 1; n < TRIALS_PER_START; n++) {
            const trial other = try_position(&self, dp_numbered_position(start * TRIALS_PER_START + n));
            best = other.cost < best.cost ? other : best;
        }
        descend(&self, best);
    }
    *found = self.found;
    return self.has_found;
}

bool dp_passes(const collision *beams, const analysis_table *analysis, const pole *at, const position *where,
               double distance) {
    searcher self = {
        .beams = beams, .at = at, .conditions = dp_conditions_of(analysis), .depth.distance = distance};
    (void)try_position(&self, *where);
    return self.has_found;
}
