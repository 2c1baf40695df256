#include "host/subtraction/operators/arrays.h"

#define ARRAY(name, id, rows, needs) \
    { #name, id, batch->name, offsetof(dipolar_operator_batch, name), rows, needs }

array_list dp_operator_arrays(const dipolar_operators_info *info, const dipolar_operator_batch *batch) {
    const int64_t channels = info->channels, incoming = info->borns[0]->incoming;
    const int64_t per_beam = channels * incoming * DIPOLAR_PARENTS;
    const int64_t per_pair = channels * info->incoming_pairs * DIPOLAR_PARENTS;
    const int64_t thresholds = channels * info->thresholds * DIPOLAR_PIECES;
    const unsigned borns = NEEDS(CORRELATORS), sample = NEEDS(FRACTIONS) | NEEDS(RANDOM);
    return (array_list){{
        ARRAY(mu_r, FIELD_MU_R, 1, 0),
        ARRAY(mu_f, FIELD_MU_F, 1, 0),
        ARRAY(x, FIELD_X, 1, 0),
        ARRAY(random, FIELD_RANDOM, 1, 0),
        ARRAY(fractions, FIELD_FRACTIONS, incoming, 0),
        ARRAY(correlators, FIELD_CORRELATORS, channels * info->pairs, 0),

        ARRAY(event, FIELD_EVENT, 4 * info->borns[0]->legs, 0),
        ARRAY(born, FIELD_BORN, channels, borns),
        ARRAY(pair_born, FIELD_PAIR_BORN, channels * info->pairs, borns),
        ARRAY(i, FIELD_I, channels * 3, NEEDS(MU_R) | borns),
        ARRAY(pair_i, FIELD_PAIR_I, channels * info->pairs * 3, NEEDS(MU_R)),
        ARRAY(p, FIELD_P, per_beam * DIPOLAR_PIECES, NEEDS(X) | NEEDS(MU_F) | borns),
        ARRAY(pair_p, FIELD_PAIR_P, per_pair * DIPOLAR_PIECES, NEEDS(X) | NEEDS(MU_F)),
        ARRAY(k, FIELD_K, per_beam * DIPOLAR_PIECES, NEEDS(X) | borns),
        ARRAY(pair_k, FIELD_PAIR_K, per_pair * DIPOLAR_PIECES, NEEDS(X)),
        ARRAY(threshold_k, FIELD_THRESHOLD_K, thresholds, NEEDS(X) | borns),
        ARRAY(pair_threshold_k, FIELD_PAIR_THRESHOLD_K, thresholds, NEEDS(X)),
        ARRAY(x_plus, FIELD_X_PLUS, info->thresholds, 0),
        ARRAY(weights, FIELD_WEIGHTS, per_beam * 2, sample | NEEDS(MU_F) | borns),
        ARRAY(slopes, FIELD_SLOPES, per_beam * 2, sample | borns),
        ARRAY(shifted_fractions, FIELD_SHIFTED_FRACTIONS, incoming, sample),
        ARRAY(one_loop, FIELD_ONE_LOOP, channels * 3, NEEDS(MU_R)),
    }};
}
