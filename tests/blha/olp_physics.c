#include "olp_physics.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#define PI 3.14159265358979323846
#define CF (4.0 / 3)

bool olp_identify(olp_process *process) {
    process->lepton = process->antilepton = process->quark = process->antiquark = process->gluon = -1;
    int charge = 0;
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = leg < 2 ? -process->codes[leg] : process->codes[leg];
        charge += abs(code) == 21 ? 0 : code;
        if (abs(code) == 21)
            process->gluon = leg;
        else if (abs(code) == 11)
            *(code > 0 ? &process->lepton : &process->antilepton) = leg;
        else if (abs(code) <= 5)
            *(code > 0 ? &process->quark : &process->antiquark) = leg;
    }
    return charge == 0 && process->lepton >= 0 && process->antilepton >= 0 && process->quark >= 0 &&
           process->antiquark >= 0 && process->legs == 4 + (process->gluon >= 0);
}

double olp_dot(const double *a, const double *b) {
    return a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
}

static double invariant(const double *p, int i, int j) {
    return ((i < 2) == (j < 2) ? 2 : -2) * olp_dot(p + 5 * i, p + 5 * j);
}

double olp_tree(const olp_model *model, const olp_process *process, const double *p) {
    const double s = invariant(p, process->lepton, process->antilepton);
    const double complex unit = model->has_complex_masses ? I : 0;
    const double complex cos2 =
        model->mw * (model->mw - unit * model->ww) / (model->mz * (model->mz - unit * model->wz));
    const double complex sin2 = 1 - cos2;
    const double isospin = process->codes[process->quark] % 2 ? -0.5 : 0.5, charge = isospin + 1.0 / 6;
    const double complex z = s / (s - model->mz * model->mz + I * model->mz * model->wz) / (sin2 * cos2);
    double sum = 0;
    for (int left_lepton = 0; left_lepton < 2; left_lepton++)
        for (int left_quark = 0; left_quark < 2; left_quark++) {
            const double complex coupling =
                -charge + z * (sin2 - 0.5 * left_lepton) * (isospin * left_quark - charge * sin2);
            const int like = left_lepton == left_quark ? process->quark : process->antiquark;
            const int unlike = process->quark + process->antiquark - like;
            sum += pow(cabs(coupling), 2) * (pow(invariant(p, process->lepton, like), 2) +
                                             pow(invariant(p, process->antilepton, unlike), 2));
        }
    sum *= 6 * pow(4 * PI * model->alpha / s, 2);
    if (process->gluon >= 0)
        sum *=
            16 * PI * model->alpha_s * CF * s /
            (invariant(p, process->quark, process->gluon) * invariant(p, process->antiquark, process->gluon));
    for (int leg = 0; leg < 2; leg++)
        sum /= leg == process->gluon ? 16 : abs(process->codes[leg]) == 11 ? 2 : 6;
    return fabs(sum);
}

double olp_colour(const olp_process *process, int i, int j) {
    if (i == j || abs(process->codes[i]) == 11 || abs(process->codes[j]) == 11)
        return 0;
    if (process->gluon < 0)
        return -CF;
    return i == process->gluon || j == process->gluon ? -1.5 : 1.5 - CF;
}

void olp_loop(const olp_model *model, const olp_process *process, const double *p, double mu,
              double laurent[3]) {
    const double s = invariant(p, process->lepton, process->antilepton);
    const double beta = process->gluon < 0 ? 0 : 5.5 - model->light_flavours / 3;
    laurent[0] = 0;
    laurent[1] = -3 * CF - beta;
    laurent[2] = CF * (-8 + (s > 0 ? PI * PI : 0) - 3 * log(mu * mu / fabs(s)));
    for (int j = 1; j < process->legs; j++)
        for (int i = 0; i < j; i++) {
            const double weight = 2 * olp_colour(process, i, j), L = log(mu * mu / fabs(invariant(p, i, j)));
            laurent[0] += weight;
            laurent[1] += weight * L;
            laurent[2] += weight * L * L / 2;
        }
}

void olp_current(const olp_process *process, const double *p, double current[4]) {
    const double *q = p + 5 * process->quark, *r = p + 5 * process->antiquark, *k = p + 5 * process->gluon;
    for (int mu = 0; mu < 4; mu++)
        current[mu] = q[mu] / olp_dot(q, k) - r[mu] / olp_dot(r, k);
    const double length = sqrt(-olp_dot(current, current));
    for (int mu = 0; mu < 4; mu++)
        current[mu] /= length;
}
