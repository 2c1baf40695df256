/* The amplitudes of the tests' provider: a massless quark pair and electron pair, joined by the photon and
 * the Z, with or without a gluon, in any crossing. */
#ifndef DIPOLAR_TESTS_OLP_PHYSICS_H
#define DIPOLAR_TESTS_OLP_PHYSICS_H

#include <stdbool.h>

typedef struct olp_model {
    double alpha_s, alpha, mz, wz, mw, ww;
    double light_flavours;
    bool has_complex_masses; /* in the mixing angle */
} olp_model;

/* The legs are named as if all were outgoing. */
typedef struct olp_process {
    int legs, codes[5];
    int lepton, antilepton, quark, antiquark, gluon; /* the last is -1 if there is none */
} olp_process;

/* Finds the legs. False for a process of another kind. */
bool olp_identify(olp_process *process);

/* Momenta have five numbers for each leg. */
double olp_dot(const double *a, const double *b);
double olp_tree(const olp_model *model, const olp_process *process, const double *p);

/* T_i.T_j, which is a number here. */
double olp_colour(const olp_process *process, int i, int j);

/* In units of alpha_s / 2 pi times the tree. With a gluon, only the poles and the dependence on mu are
 * those of QCD. */
void olp_loop(const olp_model *model, const olp_process *process, const double *p, double mu,
              double laurent[3]);

/* The gluon is taken to be polarised along the quarks' eikonal current, of which this is the unit vector. */
void olp_current(const olp_process *process, const double *p, double current[4]);

#endif
