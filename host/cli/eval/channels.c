#include "channels.h"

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
    return same;
}

/* The slot that has the event's channel, or else the empty one where it belongs. */
static size_t slot_for(const channel_cache *cache, const dipolar_record *event) {
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    uint64_t hash = 0;
    for (int leg = 0; leg < event->legs; leg++) {
        uint64_t mass = 0;
        memcpy(&mass, &event->masses[leg], sizeof mass);
        hash = (hash ^ hash >> 32 ^ mass ^ (uint32_t)event->flavours[leg]) * golden_ratio;
    }
    size_t slot = (hash >> 48) % CHANNEL_SLOTS;
    while (cache->slots[slot] && !is_of_channel(event, &cache->channels[cache->slots[slot] - 1].key))
        slot = (slot + 1) % CHANNEL_SLOTS;
    return slot;
}

const channel *channel_find(const channel_cache *cache, const dipolar_record *event) {
    const int number = cache->slots[slot_for(cache, event)];
    return number ? &cache->channels[number - 1] : NULL;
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
    memset(cache->slots, 0, sizeof cache->slots);
    cache->count = 0;
    cache->dipoles = 0;
}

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
    channel *added = &cache->channels[cache->count++];
    cache->slots[slot_for(cache, event)] = (uint16_t)cache->count;
    *added = (channel){.key = {.legs = event->legs, .incoming = event->incoming}};
    memcpy(added->key.flavours, event->flavours, (size_t)event->legs * sizeof *event->flavours);
    memcpy(added->key.masses, event->masses, (size_t)event->legs * sizeof *event->masses);
    if (dipolar_record_plan(event, chosen->physics, &added->plan, &added->failure) == DIPOLAR_OK) {
        cache->dipoles += size_in_dipoles(added->plan);
        note_once(cache, chosen, added);
        if (dipolar_plan_caution(added->plan) && !cache->has_cautioned)
            report("warning: %s", dipolar_plan_caution(added->plan));
        cache->has_cautioned = cache->has_cautioned || dipolar_plan_caution(added->plan);
    }
    return added;
}
