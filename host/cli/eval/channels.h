/* The processes met in a file, each planned once. The cache is bounded; its user empties it when it is full.
 */
#ifndef DIPOLAR_HOST_CLI_EVAL_CHANNELS_H
#define DIPOLAR_HOST_CLI_EVAL_CHANNELS_H

#include "../settings.h"

enum { MAX_CHANNELS = 512, CHANNEL_SLOTS = 4 * MAX_CHANNELS, MAX_NOTED_PROCESSES = 32 };

/* What tells one plan from another. Unused legs are zero. */
typedef struct channel_key {
    int legs;
    int incoming;
    int flavours[DIPOLAR_MAX_LEGS];
    double masses[DIPOLAR_MAX_LEGS];
} channel_key;

typedef struct channel {
    channel_key key;
    dipolar_plan *plan; /* NULL if the process cannot be planned, with `failure` to say why. */
    dipolar_error failure;
} channel;

/* Start from zeros. */
typedef struct channel_cache {
    int count;
    int dipoles; /* Of all its plans: a measure of their memory. */
    channel channels[MAX_CHANNELS];
    uint16_t slots[CHANNEL_SLOTS]; /* A hash table of channels, counting from 1. */
    int noted_count;
    channel_key noted[MAX_NOTED_PROCESSES]; /* Those already said to lack amplitudes. */
    bool has_cautioned;                     /* Of diagrams that are left out. */
} channel_cache;

/* For a prepared event without an obstacle. NULL if the cache does not hold its channel. */
const channel *channel_find(const channel_cache *cache, const dipolar_record *event);

bool channels_are_full(const channel_cache *cache);
const channel *channel_add(channel_cache *cache, const settings *chosen, const dipolar_record *event);
void channels_clear(channel_cache *cache);

/* Says on standard error what a plan leaves out for want of amplitudes, unless none were asked for. */
void note_missing_amplitudes(const settings *chosen, const dipolar_plan *plan);

#endif
