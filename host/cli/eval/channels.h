/* The processes met in a file, with their plans. Where masses vary, no plan is used twice, so only a few new
 * ones are held. A process that comes back after it was dropped is kept, up to a much higher limit. */
#ifndef DIPOLAR_HOST_CLI_EVAL_CHANNELS_H
#define DIPOLAR_HOST_CLI_EVAL_CHANNELS_H

#include "../settings.h"

enum { MAX_CHANNELS = 1 << 15, CHANNEL_SLOTS = 4 * MAX_CHANNELS, MAX_NOTED_PROCESSES = 32 };

/* What tells one plan from another. Unused legs are zero. */
typedef struct channel_key {
    int legs;
    int incoming;
    int flavours[DIPOLAR_MAX_LEGS];
    double masses[DIPOLAR_MAX_LEGS];
    int resonance_count;
    dipolar_resonance resonances[DIPOLAR_MAX_LEGS];
} channel_key;

typedef struct channel {
    channel_key key;
    uint64_t hash;
    bool has_returned;
    dipolar_plan *plan; /* NULL if the process cannot be planned, with `failure` to say why. */
    dipolar_error failure;
} channel;

typedef struct channel_load {
    int channels;
    int dipoles; /* Of their plans: a measure of their memory. */
} channel_load;

/* Start from zeros. */
typedef struct channel_cache {
    int count;
    channel_load fresh, returned;
    channel *channels[MAX_CHANNELS];
    uint32_t dropped[CHANNEL_SLOTS]; /* By the top of a dropped channel's hash, the rest of it. */
    uint16_t slots[CHANNEL_SLOTS];   /* A hash table of channels, counting from 1. */
    int noted_count;
    channel_key noted[MAX_NOTED_PROCESSES]; /* Those already said to lack amplitudes. */
    bool has_cautioned;                     /* Of diagrams that are left out. */
} channel_cache;

/* For a prepared event without an obstacle. NULL if the cache does not hold its channel. */
const channel *channel_find(const channel_cache *cache, const dipolar_record *event);

bool channels_are_full(const channel_cache *cache);

/* NULL if memory is short. */
const channel *channel_add(channel_cache *cache, const settings *chosen, const dipolar_record *event);

/* These destroy plans: those that have not returned, and all. */
void channels_make_room(channel_cache *cache);
void channels_clear(channel_cache *cache);

/* Says on standard error what a plan leaves out for want of amplitudes, unless none were asked for. */
void note_missing_amplitudes(const settings *chosen, const dipolar_plan *plan);

#endif
