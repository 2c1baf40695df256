/* Calls to a library that has started, in Dipolar's conventions. */
#include <complex.h>
#include <math.h>
#include <omp.h>
#include <string.h>

#include "host/amplitudes/blha/blha.h"

/* GoSam writes 60 values whatever is asked, and scTree has 2 n^2. */
enum { FEWEST_VALUES = 60, MOST_VALUES = 2 * MAX_LEGS * MAX_LEGS };

/* A batch of points of one process, during which the lock is held. */
typedef struct session {
    const dipolar_blha *blha;
    const dipolar_points *points;
    fenv_t saved;
    double alpha_s;          /* the library's; NaN if it refused the last */
    double p[MAX_LEGS][5];   /* the point in hand: E, px, py, pz, m */
    double sum[MOST_VALUES]; /* its values, over the sub-amplitudes */
} session;

static void begin(session *self, const dipolar_blha *blha, const dipolar_points *points) {
    *self = (session){.blha = blha, .points = points, .alpha_s = NAN};
    for (int leg = 0; leg < points->legs; leg++)
        self->p[leg][4] = dipolar_options_mass(&blha->options, points->flavours[leg]);
    dp_blha_lock(blha, &self->saved);
    dp_blha_restore_parameters(blha);
}

static void move_to(session *self, int64_t point) {
    const dipolar_points *points = self->points;
    for (int leg = 0; leg < points->legs; leg++)
        memcpy(self->p[leg], points->momenta + 4 * (point * points->legs + leg), sizeof(double[4]));
    const double alpha_s = points->alpha_s[point];
    if (alpha_s != self->alpha_s)
        self->alpha_s = dp_blha_set_alpha_s(self->blha, alpha_s) ? alpha_s : NAN;
}

static bool loop_has_failed(const session *self, const double *values, double accuracy) {
    return !isfinite(values[0] + values[1] + values[2] + values[LOOP_BORN]) || values[LOOP_BORN] < 0 ||
           !(accuracy <= self->blha->accuracy);
}

/* Fills self->sum, with NaN if the library signals a failure. A tree is moved to the first place. */
static void evaluate(session *self, const ordered_amplitude *amplitude, double mu) {
    const int squares = 2 * self->points->legs * self->points->legs;
    const int count = squares > FEWEST_VALUES ? squares : FEWEST_VALUES;
    memset(self->sum, 0, (size_t)count * sizeof(double));
    if (amplitude->type == TYPE_LOOP)
        dp_blha_set_scale(self->blha, mu);
    for (int n = 0; n < amplitude->label_count; n++) {
        /* The library gets copies, as it may write to any argument. */
        double p[MAX_LEGS][5], values[MOST_VALUES], scale = mu, accuracy = 0;
        int label = amplitude->labels[n];
        memcpy(p, self->p, sizeof p);
        memset(values, 0, (size_t)count * sizeof(double));
        self->blha->call.evaluate(&label, (double *)p, &scale, values, &accuracy);
        /* GoSam has a tree where it has a loop's Born; OpenLoops leaves that place alone. */
        if (amplitude->type == TYPE_TREE && values[LOOP_BORN] != 0)
            values[0] = values[LOOP_BORN];
        const bool has_failed = isnan(self->alpha_s) || (amplitude->type == TYPE_TREE && values[0] < 0) ||
                                (amplitude->type == TYPE_LOOP && loop_has_failed(self, values, accuracy));
        for (int place = 0; place < count; place++)
            self->sum[place] += has_failed ? NAN : values[place];
    }
}

static const ordered_amplitude *find(const dipolar_blha *blha, amplitude_type type,
                                     const dipolar_points *points) {
    return dp_blha_find(blha, type, points->legs, points->incoming, points->flavours);
}

static dipolar_status find_loop(const dipolar_blha *blha, const dipolar_points *points,
                                const ordered_amplitude **loop, dipolar_error *error) {
    if (!blha->has_started)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the provider has not been started");
    *loop = find(blha, TYPE_LOOP, points);
    if (*loop)
        return DIPOLAR_OK;
    flavour_list flavours;
    owned_process process;
    TRY(dp_flavours_from_codes(points->legs, points->incoming, points->flavours, &flavours, error));
    dp_process_init(&process, &flavours, &blha->options);
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "the loop of '%s' was not ordered", process.name);
}

dipolar_status dipolar_blha_one_loop(const dipolar_blha *blha, const dipolar_points *points,
                                     const double *mu_r, double *one_loop, double *born,
                                     dipolar_error *error) {
    REQUIRE(blha, error);
    REQUIRE(points, error);
    REQUIRE(points->flavours && points->momenta && points->alpha_s, error);
    REQUIRE(mu_r && one_loop && born, error);
    const ordered_amplitude *loop = NULL;
    TRY(find_loop(blha, points, &loop, error));
    session self;
    begin(&self, blha, points);
    for (int64_t point = 0; point < points->count; point++) {
        move_to(&self, point);
        evaluate(&self, loop, mu_r[point]);
        memcpy(one_loop + 3 * point, self.sum, sizeof(double[3]));
        born[point] = self.sum[LOOP_BORN];
    }
    dp_blha_unlock(self.blha, &self.saved);
    return DIPOLAR_OK;
}

dipolar_status dp_blha_serve(const dipolar_blha *blha, loop_queue *queue, double deadline,
                             dipolar_error *error) {
    const dipolar_process *process = queue->process;
    dipolar_points next = {process->legs, process->incoming, process->flavours, 1, NULL, &queue->alpha_s,
                           NULL};
    const ordered_amplitude *loop = NULL;
    TRY(find_loop(blha, &next, &loop, error));
    session self;
    begin(&self, blha, &next);
    for (bool is_late = false; queue->served < queue->count && !is_late; queue->served++) {
        const int64_t point = queue->served;
        if (!(queue->mu_r[point] > 0))
            continue;
        next.momenta = queue->momenta + 4 * process->legs * point;
        move_to(&self, 0);
        evaluate(&self, loop, queue->mu_r[point]);
        memcpy(queue->values + 4 * point, self.sum, sizeof(double[4]));
        is_late = omp_get_wtime() > deadline;
    }
    dp_blha_unlock(self.blha, &self.saved);
    return DIPOLAR_OK;
}

/* A tree does not depend on the scale, but a library may take its logarithm all the same. */
static double any_scale(const session *self) { return self->p[0][0]; }

int dp_blha_trees(void *user, const dipolar_points *points, double *squared) {
    const ordered_amplitude *tree = find(user, TYPE_TREE, points);
    if (!tree)
        return 1;
    session self;
    begin(&self, user, points);
    for (int64_t point = 0; point < points->count; point++) {
        move_to(&self, point);
        evaluate(&self, tree, any_scale(&self));
        squared[point] = self.sum[0];
    }
    dp_blha_unlock(self.blha, &self.saved);
    return 0;
}

static double spatial_product(const double *a, const double *b) {
    return a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

static void boost_to_rest(const double total[4], double *p) {
    const double mass = sqrt(total[0] * total[0] - spatial_product(total, total));
    const double energy = (total[0] * p[0] - spatial_product(total, p)) / mass;
    for (int axis = 1; axis < 4; axis++)
        p[axis] -= total[axis] * (p[0] + energy) / (total[0] + mass);
    p[0] = energy;
}

/* With e the polarisation vector and S = <-|T_e.T_s|+>, this is |e.v|^2 <T_e.T_s> + 2 Re[(e.v)^2 S]. The
 * phase of S depends on the frame, and GoSam goes to that of the collision, so all is done there. */
static double spin_from_helicities(session *self, const ordered_amplitude *amplitude,
                                   const dipolar_born_request *request, double v[4], double colour) {
    const int legs = self->points->legs, incoming = self->points->incoming;
    double total[4];
    for (int mu = 0; mu < 4; mu++)
        total[mu] = self->p[0][mu] + (incoming == 2 ? self->p[1][mu] : 0);
    for (int leg = 0; leg < legs; leg++)
        boost_to_rest(total, self->p[leg]);
    boost_to_rest(total, v);
    evaluate(self, amplitude, any_scale(self));

    /* The reference vector only shifts e along the gluon, to which v is orthogonal. */
    const double *k = self->p[request->emitter];
    double gluon[4] = {k[0], k[1], k[2], k[3]}, reference[4] = {k[0], -k[1], -k[2], -k[3]}, e[8] = {0};
    self->blha->call.polarisation(gluon, reference, e);
    double complex overlap = 0;
    for (int mu = 0; mu < 4; mu++)
        overlap += (mu == 0 ? v[mu] : -v[mu]) * (e[2 * mu] + I * e[2 * mu + 1]);
    if (request->emitter < incoming)
        overlap = conj(overlap);
    const double *flip = self->sum + 2 * (request->emitter + legs * request->spectator);
    return creal(overlap * conj(overlap)) * colour + 2 * creal(overlap * overlap * (flip[0] + I * flip[1]));
}

/* The library gets a unit vector, so it does not matter whether it would normalise one. */
static double spin_from_vector(const session *self, const ordered_amplitude *amplitude,
                               const dipolar_born_request *request, const double v[4]) {
    const double length = sqrt(spatial_product(v, v));
    double sum = 0;
    for (int n = 0; n < amplitude->label_count; n++) {
        double p[MAX_LEGS][5], unit[4] = {0, v[1] / length, v[2] / length, v[3] / length};
        double by_spectator[MAX_LEGS] = {0};
        memcpy(p, self->p, sizeof p);
        self->blha->call.spin_by_vector(amplitude->labels[n], (double *)p, request->emitter + 1, unit,
                                        by_spectator);
        sum += by_spectator[request->spectator];
    }
    return amplitude->sign * length * length * sum;
}

static double give_spin(session *self, const ordered_amplitude *amplitude,
                        const dipolar_born_request *request, int64_t point) {
    double v[4];
    memcpy(v, request->vector + 4 * point, sizeof v);
    if (spatial_product(v, v) == 0)
        return 0;
    if (!amplitude)
        return NAN;
    return self->blha->call.spin_by_vector
               ? spin_from_vector(self, amplitude, request, v)
               : spin_from_helicities(self, amplitude, request, v, request->colour[point]);
}

static int give_correlators(void *user, const dipolar_born_request *request) {
    const dipolar_points *points = request->points;
    const ordered_amplitude *colour = find(user, TYPE_COLOUR, points), *spin = find(user, TYPE_SPIN, points);
    if (!colour)
        return 1;
    const int later = request->emitter > request->spectator ? request->emitter : request->spectator;
    const int earlier = request->emitter + request->spectator - later;
    session self;
    begin(&self, user, points);
    for (int64_t point = 0; point < points->count; point++) {
        move_to(&self, point);
        evaluate(&self, colour, any_scale(&self));
        request->colour[point] = self.sum[earlier + later * (later - 1) / 2];
        if (request->vector)
            request->spin[point] = give_spin(&self, spin, request, point);
    }
    dp_blha_unlock(self.blha, &self.saved);
    return 0;
}

static int vanishes(void *user, int legs, int incoming, const int *flavours) {
    return dp_blha_find(user, TYPE_VANISHING, legs, incoming, flavours) &&
           !dp_blha_find(user, TYPE_COLOUR, legs, incoming, flavours);
}

dipolar_provider dp_blha_make_provider(dipolar_blha *blha) {
    return (dipolar_provider){sizeof(dipolar_provider), blha, give_correlators,
                              blha->has_real ? dp_blha_trees : NULL, vanishes};
}
