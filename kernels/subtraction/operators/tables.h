/* A Born's operators as the kernels see them: flat, free of pointers, and the same for every event. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_TABLES_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_TABLES_H

#include "kernels/amplitudes/closed/closed_form_table.h"
#include "kernels/amplitudes/loops/table.h"
#include "kernels/amplitudes/recursion/tables.h"
#include "kernels/base/event/tables.h"
#include "kernels/base/math/precise.h"
#include "kernels/subtraction/operators/model.h"

/* An unordered pair of coloured legs, leg[0] < leg[1]. Its side n is the ordered pair with emitter leg[n]. */
typedef struct pair_row {
    int32_t leg[2];
    int32_t number[2];       /* of each side, among the ordered pairs */
    int32_t first_threshold; /* Side 0 has a term at x_+ for each heavy flavour from here on; -1 if none. */
    int32_t padding;
} pair_row;

typedef struct channel_row {
    closed_form form;
    loop_form loop;
    uint8_t spin[MAX_LEGS]; /* parton_spin */
    uint32_t octets;        /* one bit per leg */
} channel_row;

/* This is followed in memory by its pair rows, its channel rows and any recursions, one per channel. */
typedef struct operator_table {
    leg_table legs;
    operator_model model;
    precise log_mass2[MAX_LEGS];
    uint32_t gluons; /* one bit per leg that is a gluon in some channel */
    int32_t channels;
    int32_t pairs; /* ordered ones, two per row */
    int32_t incoming_pairs;
    int32_t thresholds;
} operator_table;

#define PAIR_ROWS(table) ((const pair_row *)((table) + 1))
#define CHANNEL_ROWS(table) ((const channel_row *)(PAIR_ROWS(table) + (table)->pairs / 2))
#define CHANNEL_RECURSION(table, channel) \
    RECURSION_AT((const int64_t *)(CHANNEL_ROWS(table) + (table)->channels), channel)

#endif
