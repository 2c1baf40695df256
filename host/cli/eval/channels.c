#include "channels.h"

#include <stdlib.h>
#include <string.h>

#include "../report.h"
#include "results.h"

static bool same_process(const channel_key *a, const channel_key *b) {
    return a->legs == b->legs && a->incoming == b->incoming &&
           memcmp(a->flavours, b->flavours, (size_t)a->legs * sizeof *a->flavours) == 0;
}

static bool is_of_channel(const dipolar_record *event, const channel_key *key) {
    bool same = event->legs == key->legs && event->incoming == key->incoming;
    for (int leg = 0; same && leg < key->legs; leg++)
        same = event->flavours[leg] == key->flavours[leg] && event->masses[leg] == key->masses[leg];
    same = same && event->resonance_count == key->resonance_count;
    for (int n = 0; same && n < key->resonance_count; n++)
        same = event->resonances[n].flavour == key->resonances[n].flavour &&
               event->resonances[n].legs == key->resonances[n].legs;
    return same;
}

static uint64_t mix(uint64_t hash, uint64_t value) {
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    return (hash ^ hash >> 32 ^ value) * golden_ratio;
}

static uint64_t hash_of(const dipolar_record *event) {
    uint64_t hash = 0;
    for (int leg = 0; leg < event->legs; leg++) {
        uint64_t mass = 0;
        memcpy(&mass, &event->masses[leg], sizeof mass);
        hash = mix(hash, mass ^ (uint32_t)event->flavours[leg]);
    }
    for (int n = 0; n < event->resonance_count; n++)
        hash = mix(hash, event->resonances[n].legs);
    return hash;
}

static size_t first_slot(uint64_t hash) { return (hash >> 40) % CHANNEL_SLOTS; }

const channel *channel_find(const channel_cache *cache, const dipolar_record *event) {
    for (size_t slot = first_slot(hash_of(event)); cache->slots[slot]; slot = (slot + 1) % CHANNEL_SLOTS)
        if (is_of_channel(event, &cache->channels[cache->slots[slot] - 1]->key))
            return cache->channels[cache->slots[slot] - 1];
    return NULL;
}

/* The schedule of a recursion with many legs takes far more memory than its dipoles do. */
static int size_in_dipoles(const dipolar_plan *plan) {
    enum { MANY_LEGS = 7, LARGE_SCHEDULE = 1500 };
    const bool is_large = dipolar_plan_amplitudes(plan) == DIPOLAR_AMPLITUDES_RECURSION &&
                          dipolar_plan_process(plan)->legs >= MANY_LEGS;
    return dipolar_plan_dipole_count(plan) + (is_large ? LARGE_SCHEDULE : 0);
}

static void hold(channel_cache *cache, channel *held) {
    size_t slot = first_slot(held->hash);
    while (cache->slots[slot])
        slot = (slot + 1) % CHANNEL_SLOTS;
    cache->channels[cache->count++] = held;
    cache->slots[slot] = (uint16_t)cache->count;
    channel_load *load = held->has_returned ? &cache->returned : &cache->fresh;
    load->channels++;
    load->dipoles += held->plan ? size_in_dipoles(held->plan) : 0;
}

enum { MOST_FRESH_CHANNELS = 512, MOST_FRESH_DIPOLES = 40000, MOST_RETURNED_DIPOLES = 4000000 };

/* Past the limit, those that are kept stay, so that their events at least are quick. */
static bool can_keep_more(const channel_cache *cache) {
    return cache->returned.channels < MAX_CHANNELS - MOST_FRESH_CHANNELS &&
           cache->returned.dipoles < MOST_RETURNED_DIPOLES;
}

bool channels_are_full(const channel_cache *cache) {
    return cache->fresh.channels == MOST_FRESH_CHANNELS || cache->fresh.dipoles > MOST_FRESH_DIPOLES;
}

static void drop_channels(channel_cache *cache, bool keeps_returned) {
    const int count = cache->count;
    memset(cache->slots, 0, sizeof cache->slots);
    cache->count = 0;
    cache->fresh = cache->returned = (channel_load){0};
    for (int i = 0; i < count; i++) {
        channel *own = cache->channels[i];
        if (keeps_returned && own->has_returned) {
            hold(cache, own);
            continue;
        }
        cache->dropped[first_slot(own->hash)] = (uint32_t)own->hash;
        dipolar_plan_destroy(own->plan);
        free(own);
    }
}

void channels_make_room(channel_cache *cache) { drop_channels(cache, true); }
void channels_clear(channel_cache *cache) { drop_channels(cache, false); }

static const char *missing_amplitudes(const settings *chosen, const dipolar_plan *plan) {
    if (chosen_amplitudes(chosen) == DIPOLAR_AMPLITUDES_NONE || has_weight(plan))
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

const channel *channel_add(channel_cache *cache, const settings *chosen, const dipolar_record *event) {
    channel *added = malloc(sizeof *added);
    if (!added)
        return NULL;
    const uint64_t hash = hash_of(event);
    *added = (channel){
        .key = {.legs = event->legs, .incoming = event->incoming, .resonance_count = event->resonance_count},
        .hash = hash,
        .has_returned = cache->dropped[first_slot(hash)] == (uint32_t)hash && can_keep_more(cache)};
    memcpy(added->key.resonances, event->resonances,
           (size_t)event->resonance_count * sizeof *event->resonances);
    memcpy(added->key.flavours, event->flavours, (size_t)event->legs * sizeof *event->flavours);
    memcpy(added->key.masses, event->masses, (size_t)event->legs * sizeof *event->masses);
    if (dipolar_record_plan(event, chosen->physics, &added->plan, &added->failure) == DIPOLAR_OK) {
        note_once(cache, chosen, added);
        if (dipolar_plan_caution(added->plan) && !cache->has_cautioned)
            report("warning: %s", dipolar_plan_caution(added->plan));
        cache->has_cautioned = cache->has_cautioned || dipolar_plan_caution(added->plan);
    }
    hold(cache, added);
    return added;
}
