/* The search minimises the squared violation of the cuts by the method of Levenberg and Marquardt, from a
 * fixed list of starts. */
#include "host/integrator/run/poles/search.h"

#include "host/integrator/analysis/conditions.h"

enum { TRIALS_PER_START = 6, MOST_STEPS = 60, MOST_RETREATS = 6, MOST_SWEEPS = 300 };

#define FARTHEST_COORDINATE 10.0
#define LONGEST_STEP 2.0
#define COST_OF_MISSING 1e3

/* Cuts that exclude a pole mostly leave a huge cost, such as the squared logarithm of a soft jet's pT. So the
 * effort goes to the searches that come near. */
#define NEAR_COST 10.0
typedef struct effort {
    int starts;
    int stalls;     /* that end a descent if they come in a row */
    double stalled; /* a step is if it leaves more than this part of the cost */
} effort;
static const effort FAR = {16, 2, 0.95}, NEAR = {96, 4, 0.98};

static const effort *effort_at(double cost) { return cost < NEAR_COST ? &NEAR : &FAR; }

typedef struct searcher {
    const collision *beams;
    const pole *at;
    condition_list conditions;
    search_depth depth;
    /* The search aims inside the bounds, or it would only converge on one from outside. */
    double min[MOST_CONDITIONS], max[MOST_CONDITIONS];
    int dimensions;
    bool has_found;
    pole_position found; /* the first that passed */
} searcher;

typedef struct trial {
    pole_position where;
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

static trial try_position(searcher *self, pole_position where) {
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
        pole_position moved = here->where;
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
static pole_position step_from(const searcher *self, const trial *here, const slope_table *slopes,
                               double damping) {
    const int dimensions = self->dimensions;
    double step[MOST_COORDINATES] = {0}, weights[MOST_CONDITIONS] = {0};
    double change = INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && change > 1e-6 * fmin(here->cost, 1); sweep++) {
        change = 0;
        for (int n = 0; n < self->conditions.count; n++) {
            if (!isfinite(here->values[n]) || (isinf(self->min[n]) && isinf(self->max[n])))
                continue;
            const double *slope = slopes->of[n], norm = product_of(slope, slope, dimensions);
            const double by_others =
                here->values[n] + product_of(slope, step, dimensions) - weights[n] * norm;
            const double weight = shortfall(self, n, by_others) / (norm + damping);
            for (int axis = 0; axis < dimensions; axis++)
                step[axis] += (weight - weights[n]) * slope[axis];
            change += square((weight - weights[n]) * norm);
            weights[n] = weight;
        }
    }
    const double shortening = LONGEST_STEP / fmax(sqrt(product_of(step, step, dimensions)), LONGEST_STEP);
    pole_position moved = here->where;
    for (int axis = 0; axis < dimensions; axis++)
        moved.at[axis] =
            clamp(moved.at[axis] + shortening * step[axis], -FARTHEST_COORDINATE, FARTHEST_COORDINATE);
    return moved;
}

/* A straight step leaves a narrow valley that is curved, and a second one with the same slopes returns to it.
 * The damping is relative to the violation, so that it fades as the cuts come near. */
static trial take_step(searcher *self, const trial *here, const slope_table *slopes, double damping) {
    damping = damping * sqrt(fmod(here->cost, COST_OF_MISSING)) + 1e-14;
    const trial first = try_position(self, step_from(self, here, slopes, damping));
    if (here->cost >= NEAR_COST)
        return first;
    const trial second = try_position(self, step_from(self, &first, slopes, damping));
    return second.cost < first.cost ? second : first;
}

/* Returns the cost at which it ends. */
static double descend(searcher *self, trial here) {
    slope_table slopes = {0};
    double damping = 0.1;
    for (int steps = 0, stalls = 0;
         steps < MOST_STEPS && stalls < effort_at(here.cost)->stalls && !self->has_found; steps++) {
        find_slopes(self, &here, &slopes);
        trial next = take_step(self, &here, &slopes, damping);
        for (int retreats = 0; !(next.cost < here.cost); retreats++) {
            if (retreats == MOST_RETREATS || next.cost == here.cost)
                return here.cost;
            damping *= 6;
            next = take_step(self, &here, &slopes, damping);
        }
        stalls = next.cost > effort_at(here.cost)->stalled * here.cost ? stalls + 1 : 0;
        damping /= 6;
        here = next;
    }
    return here.cost;
}

/* Every other start reaches into the corners, where partons share a jet. */
static trial choose_start(searcher *self, int start) {
    trial best;
    for (int n = 0; n < TRIALS_PER_START; n++) {
        pole_position where = dp_numbered_position(start * TRIALS_PER_START + n);
        for (int axis = 0; axis < MOST_COORDINATES && start % 2; axis++)
            where.at[axis] *= 2;
        const trial other = try_position(self, where);
        best = n == 0 || other.cost < best.cost ? other : best;
    }
    return best;
}

bool dp_search(const collision *beams, const analysis_table *analysis, const pole *at, search_depth depth,
               pole_position *found) {
    static const double MARGINS[] = {0.1, 1e-2, 1e-4};
    searcher self = {.beams = beams, .at = at, .conditions = dp_conditions_of(analysis), .depth = depth};
    double least_cost = INFINITY;
    for (int start = 0; start < effort_at(least_cost)->starts && !self.has_found; start++) {
        aim_inside(&self, MARGINS[start % (sizeof MARGINS / sizeof *MARGINS)]);
        least_cost = fmin(least_cost, descend(&self, choose_start(&self, start)));
    }
    *found = self.found;
    return self.has_found;
}

bool dp_passes(const collision *beams, const analysis_table *analysis, const pole *at,
               const pole_position *where, double distance) {
    searcher self = {
        .beams = beams, .at = at, .conditions = dp_conditions_of(analysis), .depth.distance = distance};
    (void)try_position(&self, *where);
    return self.has_found;
}
