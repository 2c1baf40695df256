/* The model of the recursion: which processes it covers, and the couplings of its fields.
 *
 * A field is named by the PDG code of the particle that it brings into a vertex. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_MODEL_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_MODEL_H

#include "dipolar/plan.h"
#include "host/model/options.h"
#include "host/model/particles.h"
#include "kernels/base/math/quad.h"

/* What a process needs beyond QCD, at its lowest electroweak order. */
typedef enum electroweak_part { PURE_QCD, ONE_HIGGS, NEUTRAL_EXCHANGE, W_EXCHANGE } electroweak_part;

typedef struct tree_model {
    const dipolar_process *process;
    const dipolar_options *options;
    electroweak_part electroweak;
    int order; /* the power of e in the amplitude */
    exclusions excluded;
} tree_model;

/* Refuses, with the reason, a process that is outside the model or too large. */
dipolar_status dp_model_for(const dipolar_process *process, const dipolar_options *options, tree_model *model,
                            dipolar_error *error);

/* Refuses a process of the model that turned out to have no diagram. */
dipolar_status dp_refuse_without_diagrams(const tree_model *model, dipolar_error *error);

int dp_field_of_leg(const dipolar_process *process, int leg);

typedef enum field_spin { SCALAR_FIELD, FERMION_FIELD, VECTOR_FIELD } field_spin;
field_spin dp_field_spin(int code);

double dp_field_width(const tree_model *model, int code);

/* How a fermion absorbs a boson: in units of e, or for a gluon of g without the colour matrix. */
typedef struct fermion_coupling {
    int becomes;    /* 0 if it cannot */
    quad chiral[2]; /* of its left- and right-handed half; for the Higgs boson they must be the same */
} fermion_coupling;

fermion_coupling dp_fermion_coupling(const tree_model *model, int fermion, int boson);

#endif
