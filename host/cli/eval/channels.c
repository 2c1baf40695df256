#include "channels.h"

#include <math.h>
#include <string.h>

#include "../report.h"
#include "results.h"

static bool same_process(const channel_key *a, const channel_key *b) {
    return a->legs == b->legs && a->incoming == b->incoming &&
           memcmp(a->flavours, b->flavours, (size_t)a->legs * sizeof *a->flavours) == 0;
}

static bool same_masses(const channel_key *a, const channel_key *b) {
    for (int leg = 0; leg < a->legs; leg++)
        if (a->masses[leg] != b->masses[leg])
            return false;
    return true;
}

const channel *channel_find(const channel_cache *cache, const channel_key *key) {
    for (const channel *known = cache->channels; known < cache->channels + cache->count; known++)
        if (same_process(&known->key, key) && same_masses(&known->key, key))
            return known;
    return NULL;
}

/* The schedule of a recursion with many legs takes far more memory than its dipoles do. */
static int size_in_dipoles(const dipolar_plan *plan) {
    enum { MANY_LEGS = 7, LARGE_SCHEDULE = 1500 };
    const bool is_large = dipolar_plan_amplitudes(plan) == DIPOLAR_AMPLITUDES_RECURSION &&
                          dipolar_plan_process(plan)->legs >= MANY_LEGS;
    return dipolar_plan_dipole_count(plan) + (is_large ? LARGE_SCHEDULE : 0);
}

bool channels_are_full(const channel_cache *cache) {
    enum { MOST_DIPOLES = 40000 };
    return cache->count == MAX_CHANNELS || cache->dipoles > MOST_DIPOLES;
}

void channels_clear(channel_cache *cache) {
    for (int i = 0; i < cache->count; i++)
        dipolar_plan_destroy(cache->channels[i].plan);
    cache->count = 0;
    cache->dipoles = 0;
}

static const char *missing_amplitudes(const settings *chosen, const dipolar_plan *plan) {
    if (chosen->amplitudes == DIPOLAR_AMPLITUDES_NONE || has_weight(plan))
        return NULL;
    if (dipolar_plan_dipole_count(plan) == 0)
        return "has no dipoles and no built-in matrix element";
    if (dipolar_plan_has_borns(plan))
        return "has no built-in real matrix element; giving the dipoles' values and their sum only";
    return "has no built-in amplitudes for its Borns; giving mappings and coefficients only";
}

void note_missing_amplitudes(const settings *chosen, const dipolar_plan *plan) {
    const char *missing = missing_amplitudes(chosen, plan);
    const char *reason = dipolar_plan_shortfall(plan);
    if (missing)
        report("note: %s %s%s%s", dipolar_plan_process(plan)->name, missing, reason ? ". " : "",
               reason ? reason : "");
}

/* A process is planned again when its masses change or the cache was emptied. */
static void note_once(channel_cache *cache, const settings *chosen, const channel *added) {
    if (!missing_amplitudes(chosen, added->plan) || cache->noted_count > MAX_NOTED_PROCESSES)
        return;
    for (int i = 0; i < cache->noted_count; i++)
        if (same_process(&cache->noted[i], &added->key))
            return;
    if (cache->noted_count < MAX_NOTED_PROCESSES) {
        cache->noted[cache->noted_count] = added->key;
        note_missing_amplitudes(chosen, added->plan);
    } else {
        report("note: further processes lack amplitudes too, and are not listed");
    }
    cache->noted_count++;
}

static dipolar_status plan_channel(channel *added, const settings *chosen) {
    const channel_key *key = &added->key;
    dipolar_options *options = NULL;
    dipolar_status status = dipolar_options_copy(chosen->physics, &options, &added->failure);
    for (int leg = 0; leg < key->legs && status == DIPOLAR_OK; leg++) {
        /* A mass would declare an unknown code colourless, which only the user may do. */
        const double current = dipolar_options_mass(options, key->flavours[leg]);
        if (!isnan(current) && current != key->masses[leg])
            status = dipolar_options_set_mass(options, key->flavours[leg], key->masses[leg], &added->failure);
    }
    if (status == DIPOLAR_OK)
        status = dipolar_plan_create(key->legs, key->incoming, key->flavours, options, &added->plan,
                                     &added->failure);
    dipolar_options_destroy(options);
    return status;
}

const channel *channel_add(channel_cache *cache, const settings *chosen, const channel_key *key) {
    channel *added = &cache->channels[cache->count++];
    *added = (channel){.key = *key};
    if (plan_channel(added, chosen) == DIPOLAR_OK) {
        cache->dipoles += size_in_dipoles(added->plan);
        note_once(cache, chosen, added);
    }
    return added;
}
