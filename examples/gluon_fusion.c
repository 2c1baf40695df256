/* A whole generator around Dipolar: g g -> h in the heavy-top limit at NLO, in the gluon channel, with a toy
 * density and a cut on the Higgs rapidity. It has its own phase space and amplitudes, in units of the Born.
 * docs/guide/generators.md walks through it.
 *
 * usage: gluon_fusion [MAX_RAPIDITY [ALPHA_CUT]] */
#include <dipolar.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BATCH = 256, BATCHES = 400, LEGS = 4, DIPOLES = 2, PAIRS = 2, HIGGS = 2 };

static const double PI = 3.141592653589793, C_A = 3, ALPHA_S = 0.118, MASS = 125, BEAM = 500;

typedef struct generator {
    dipolar_plan *plan;
    dipolar_operators *operators;
    dipolar_engine *engine;
    double max_rapidity;
    uint64_t state;
    int64_t refused;
} generator;

typedef struct estimate {
    double count, sum, squares;
} estimate;

static void add(estimate *e, double weight) {
    e->count++;
    e->sum += weight;
    e->squares += weight * weight;
}

static double variance(estimate e) { return (e.squares / e.count - pow(e.sum / e.count, 2)) / e.count; }

static double uniform(generator *g) {
    g->state = g->state * 6364136223846793005U + 1442695040888963407U;
    return ((double)(g->state >> 12) + 0.5) / 0x1p52;
}

static double gluons(double fraction) { return 3 * pow(1 - fraction, 5) / fraction; }

static double dot(const double *p, const double *q) {
    return p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3];
}

static int passes_cuts(const generator *g, double p[][4]) {
    return fabs(atanh(p[HIGGS][3] / p[HIGGS][0])) < g->max_rapidity;
}

static double real_squared(double p[LEGS][4]) {
    const double s = 2 * dot(p[0], p[1]), t = -2 * dot(p[0], p[3]), u = -2 * dot(p[1], p[3]);
    const double helicities = pow(MASS, 8) + pow(s, 4) + pow(t, 4) + pow(u, 4);
    return 8 * PI * ALPHA_S * C_A * helicities / (pow(MASS, 4) * s * t * u);
}

/* The gluons have opposite colour charges, and a scalar favours neither linear polarisation. */
static double colour_correlator(void) { return -C_A; }
static double spin_correlator(const double v[4]) { return colour_correlator() * -dot(v, v) / 2; }

/* The beams' partons, and a Higgs boson that takes all of their momentum. */
static void collide(const double fractions[2], double p[][4]) {
    for (int mu = 0; mu < 4; mu++)
        p[0][mu] = p[1][mu] = 0;
    p[0][0] = p[0][3] = fractions[0] * BEAM;
    p[1][0] = fractions[1] * BEAM;
    p[1][3] = -p[1][0];
    for (int mu = 0; mu < 4; mu++)
        p[HIGGS][mu] = p[0][mu] + p[1][mu];
}

/* Returns the densities times the flux and the phase space. */
static double sample_real(generator *g, double p[LEGS][4]) {
    const double tau = pow(MASS / (2 * BEAM), 2), first = pow(tau, uniform(g));
    const double fractions[2] = {first, pow(tau / first, uniform(g))};
    collide(fractions, p);

    const double s = 2 * dot(p[0], p[1]), share = 1 - MASS * MASS / s, v = uniform(g);
    for (int mu = 0; mu < 4; mu++)
        p[3][mu] = share * ((1 - v) * p[0][mu] + v * p[1][mu]);
    p[3][1] = share * sqrt(s * v * (1 - v));
    for (int mu = 0; mu < 4; mu++)
        p[HIGGS][mu] -= p[3][mu];

    const double jacobian = fractions[0] * fractions[1] * log(tau) * log(tau / first);
    return gluons(fractions[0]) * gluons(fractions[1]) * jacobian * share / (8 * PI) / (2 * s);
}

/* Returns the flux times the phase space. */
static double sample_born(generator *g, double fractions[2], double p[LEGS - 1][4]) {
    const double tau = pow(MASS / (2 * BEAM), 2);
    fractions[0] = pow(tau, uniform(g));
    fractions[1] = tau / fractions[0];
    collide(fractions, p);
    return -log(tau) * PI / pow(2 * BEAM * MASS, 2);
}

static dipolar_status add_real_batch(generator *g, estimate *total, dipolar_error *error) {
    double p[BATCH][LEGS][4], measure[BATCH];
    for (int n = 0; n < BATCH; n++)
        measure[n] = sample_real(g, p[n]);

    uint8_t status[BATCH];
    double mapped[BATCH][DIPOLES][LEGS - 1][4], vector[BATCH][DIPOLES][4];
    double scalar[BATCH][DIPOLES], tensor[BATCH][DIPOLES];
    const dipolar_batch batch = {.size = sizeof batch,
                                 .count = BATCH,
                                 .momenta = **p,
                                 .status = status,
                                 .mapped = ***mapped,
                                 .scalar = *scalar,
                                 .tensor = *tensor,
                                 .vector = **vector};
    const dipolar_status outcome = dipolar_evaluate(g->engine, g->plan, &batch, error);

    for (int n = 0; outcome == DIPOLAR_OK && n < BATCH; n++) {
        if (status[n] > DIPOLAR_EVENT_RESCUED) {
            g->refused++;
            add(total, 0);
            continue;
        }
        double weight = passes_cuts(g, p[n]) ? real_squared(p[n]) : 0;
        for (int d = 0; d < DIPOLES; d++) {
            const dipolar_dipole *dipole = dipolar_plan_dipole(g->plan, d);
            if (!passes_cuts(g, mapped[n][d]))
                continue;
            const double colour = colour_correlator(), spin = spin_correlator(vector[n][d]);
            weight -= dipole->symmetry * (scalar[n][d] * colour + tensor[n][d] * spin) / dipole->casimir;
        }
        add(total, measure[n] * weight);
    }
    return outcome;
}

static dipolar_status add_born_batch(generator *g, estimate *born, estimate *total, dipolar_error *error) {
    double p[BATCH][LEGS - 1][4], measure[BATCH], eta[BATCH][2], mu[BATCH], u[BATCH], colour[BATCH][PAIRS];
    for (int n = 0; n < BATCH; n++) {
        measure[n] = sample_born(g, eta[n], p[n]);
        mu[n] = MASS;
        u[n] = uniform(g);
        colour[n][0] = colour[n][1] = colour_correlator();
    }

    uint8_t status[BATCH];
    double i[BATCH][3], weights[BATCH][2][DIPOLAR_PARENTS][2], shifted[BATCH][2];
    const dipolar_operator_batch batch = {.size = sizeof batch,
                                          .count = BATCH,
                                          .momenta = **p,
                                          .mu_r = mu,
                                          .mu_f = mu,
                                          .fractions = *eta,
                                          .random = u,
                                          .correlators = *colour,
                                          .status = status,
                                          .i = *i,
                                          .weights = ***weights,
                                          .shifted_fractions = *shifted};
    const dipolar_status outcome = dipolar_operators_evaluate(g->engine, g->operators, &batch, error);

    const double finite_virtual = ALPHA_S / (2 * PI) * (C_A * PI * PI + 11); /* at mu_r = MASS */
    for (int n = 0; outcome == DIPOLAR_OK && n < BATCH; n++) {
        const double f[2] = {gluons(eta[n][0]), gluons(eta[n][1])};
        double weight = f[0] * f[1] * (finite_virtual + i[n][2]);
        for (int leg = 0; leg < 2; leg++) {
            const double *same = weights[n][leg][DIPOLAR_PARENT_SAME];
            weight += f[1 - leg] * (same[0] * f[leg] + same[1] * gluons(shifted[n][leg]));
        }
        g->refused += status[n] > DIPOLAR_EVENT_RESCUED;
        const int counts = status[n] <= DIPOLAR_EVENT_RESCUED && passes_cuts(g, p[n]);
        add(born, counts ? measure[n] * f[0] * f[1] : 0);
        add(total, counts ? measure[n] * weight : 0);
    }
    return outcome;
}

static int set_up(generator *g, double alpha_cut, dipolar_error *error) {
    dipolar_options *options = NULL;
    const int failed = dipolar_options_create(&options, error) ||
                       dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, error) ||
                       dipolar_options_set(options, DIPOLAR_ALPHA_S, ALPHA_S, error) ||
                       dipolar_options_set(options, DIPOLAR_ALPHA_CUT_II, alpha_cut, error) ||
                       dipolar_options_set_mass(options, 25, MASS, error) ||
                       dipolar_options_set_mass(options, 5, 0, error) ||
                       dipolar_plan_parse("g g > h g", options, &g->plan, error) ||
                       dipolar_operators_parse("g g > h", options, NULL, &g->operators, error) ||
                       dipolar_engine_create(NULL, &g->engine, error);
    dipolar_options_destroy(options);
    return failed;
}

int main(int argc, char **argv) {
    generator g = {.max_rapidity = argc > 1 ? strtod(argv[1], NULL) : INFINITY, .state = 1};
    estimate born = {0}, virtual = {0}, real = {0};
    dipolar_error error;
    int failed = set_up(&g, argc > 2 ? strtod(argv[2], NULL) : 1, &error);
    for (int batch = 0; !failed && batch < BATCHES; batch++)
        failed = add_born_batch(&g, &born, &virtual, &error) || add_real_batch(&g, &real, &error);

    if (failed) {
        (void)fprintf(stderr, "%s\n", error.message);
    } else {
        const double lo = born.sum / born.count, subtracted = real.sum / real.count / lo;
        printf("NLO / LO = %.4f +- %.4f, of which real - dipoles %.4f; %lld events refused\n",
               1 + virtual.sum / virtual.count / lo + subtracted,
               sqrt(variance(virtual) + variance(real)) / lo, subtracted, (long long)g.refused);
    }
    dipolar_engine_destroy(g.engine);
    dipolar_operators_destroy(g.operators);
    dipolar_plan_destroy(g.plan);
    return failed;
}
