#include "tests/amplitudes/diagrams.h"

#include <complex.h>
#include <stdlib.h>

#include "tests/amplitudes/annihilation.h"

typedef struct matrix {
    double complex at[4][4];
} matrix;

static matrix times(matrix a, matrix b) {
    matrix product = {{{0}}};
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            for (int k = 0; k < 4; k++)
                product.at[i][j] += a.at[i][k] * b.at[k][j];
    return product;
}

static matrix mix(double x, matrix a, double y, matrix b) {
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            a.at[i][j] = x * a.at[i][j] + y * b.at[i][j];
    return a;
}

/* p-slash + m, in the chiral basis. */
static matrix slash(const double p[4], double m) {
    const double complex down = p[1] - I * p[2], up = p[1] + I * p[2];
    return (matrix){{{m, 0, p[0] - p[3], -down},
                     {0, m, -up, p[0] + p[3]},
                     {p[0] + p[3], down, m, 0},
                     {up, p[0] - p[3], 0, m}}};
}

/* gamma_mu (left P_L + right P_R) */
static matrix vertex(int mu, double complex left, double complex right) {
    double axis[4] = {0};
    axis[mu] = 1;
    return times(slash(axis, 0), (matrix){{{left}, {0, left}, {0, 0, right}, {0, 0, 0, right}}});
}

/* The sum of (ubar a v) (ubar b v)* over spins, given those of u ubar and v vbar. */
static double complex spin_sum(matrix fermion, matrix a, matrix antifermion, matrix b) {
    matrix bar;
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            bar.at[i][j] = conj(b.at[j ^ 2][i ^ 2]);
    const matrix all = times(times(fermion, a), times(antifermion, bar));
    return all.at[0][0] + all.at[1][1] + all.at[2][2] + all.at[3][3];
}

typedef struct particle {
    double p[4]; /* outgoing */
    double mass, charge, isospin;
} particle;

static double minkowski(const particle *a, const particle *b) {
    return a->p[0] * b->p[0] - a->p[1] * b->p[1] - a->p[2] * b->p[2] - a->p[3] * b->p[3];
}

typedef struct particles {
    particle quark, antiquark, lepton, antilepton, gluon;
    double weight; /* the initial average, with a sign for each crossed fermion */
} particles;

static particles make_outgoing(const dipolar_process *process, const double *momenta) {
    particles all = {.weight = 1};
    for (int leg = 0; leg < process->legs; leg++) {
        const int sign = leg < 2 ? -1 : 1, code = sign * process->flavours[leg];
        const bool is_gluon = abs(code) == 21, is_quark = abs(code) <= 6, is_upper = code % 2 == 0;
        particle *one = is_gluon   ? &all.gluon
                        : is_quark ? (code > 0 ? &all.quark : &all.antiquark)
                                   : (code > 0 ? &all.lepton : &all.antilepton);
        for (int mu = 0; mu < 4; mu++)
            one->p[mu] = sign * momenta[4 * leg + mu];
        one->mass = process->masses[leg];
        one->charge = (is_quark ? 2.0 / 3 : 0) - !is_upper;
        one->isospin = is_upper ? 0.5 : -0.5;
        if (leg < 2)
            all.weight /= is_gluon ? 16 : is_quark ? -6 : -2;
    }
    return all;
}

/* Both bosons' couplings and propagators, for chiralities that are 1 if left-handed and otherwise 0. */
static double complex bosons(const particles *all, const dipolar_options *options, int lepton, int quark) {
    const double sin2w = dipolar_options_get(options, DIPOLAR_SIN2W);
    const double mz = dipolar_options_get(options, DIPOLAR_MZ), wz = dipolar_options_get(options, DIPOLAR_WZ);
    const double s = 2 * minkowski(&all->lepton, &all->antilepton);
    const double z = (lepton * all->lepton.isospin - all->lepton.charge * sin2w) *
                     (quark * all->quark.isospin - all->quark.charge * sin2w) / (sin2w * (1 - sin2w));
    return FOUR_PI * dipolar_options_get(options, DIPOLAR_ALPHA_EM) *
           (all->lepton.charge * all->quark.charge / s + z / (s - mz * mz + I * mz * wz));
}

/* The two diagrams around the boson's vertex. */
static matrix quark_line(const particles *all, const double v[4], matrix boson) {
    const double m = all->quark.mass;
    const matrix k = slash(all->gluon.p, 0), gluon = slash(v, 0);
    const double from_quark = 1 / (2 * minkowski(&all->quark, &all->gluon));
    const double from_antiquark = -1 / (2 * minkowski(&all->antiquark, &all->gluon));
    return mix(from_quark, times(gluon, times(mix(1, slash(all->quark.p, m), 1, k), boson)), from_antiquark,
               times(boson, times(mix(1, slash(all->antiquark.p, -m), 1, k), gluon)));
}

double polarised_diagrams(const dipolar_plan *plan, const double *momenta, const double v[4]) {
    const dipolar_options *options = dipolar_plan_options(plan);
    const particles all = make_outgoing(dipolar_plan_process(plan), momenta);
    const matrix u = slash(all.quark.p, all.quark.mass), ubar = slash(all.antiquark.p, -all.quark.mass);
    const matrix l = slash(all.lepton.p, 0), lbar = slash(all.antilepton.p, 0);

    double complex sum = 0;
    for (int left = 0; left < 2; left++) {
        matrix hadronic[4], leptonic[4];
        for (int mu = 0; mu < 4; mu++) {
            const matrix boson = vertex(mu, bosons(&all, options, left, 1), bosons(&all, options, left, 0));
            const double metric = mu == 0 ? 1 : -1;
            hadronic[mu] = quark_line(&all, v, boson);
            leptonic[mu] = vertex(mu, metric * left, metric * !left);
        }
        for (int mu = 0; mu < 4; mu++)
            for (int nu = 0; nu < 4; nu++)
                sum += spin_sum(u, hadronic[mu], ubar, hadronic[nu]) *
                       spin_sum(l, leptonic[mu], lbar, leptonic[nu]);
    }
    const double colours = 4; /* N C_F */
    return all.weight * colours * FOUR_PI * dipolar_options_get(options, DIPOLAR_ALPHA_S) * creal(sum);
}
