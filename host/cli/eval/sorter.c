#include "sorter.h"

#include <stdlib.h>
#include <string.h>

#include "../dipoles.h"
#include "../report.h"
#include "../source.h"
#include "channels.h"

struct event_sorter {
    const settings *settings;
    const dipolar_process *wanted;
    event_window *window;
    bool real_only;
    channel_cache cache;
};

event_sorter *sorter_create(const settings *chosen, const dipolar_process *wanted, bool real_only,
                            event_window *window) {
    event_sorter *sorter = calloc(1, sizeof *sorter);
    if (!sorter)
        return NULL;
    sorter->settings = chosen;
    sorter->real_only = real_only;
    sorter->wanted = wanted;
    sorter->window = window;
    return sorter;
}

void sorter_destroy(event_sorter *sorter) {
    if (sorter)
        channels_clear(&sorter->cache);
    free(sorter);
}

void name_process(const dipolar_record *event, char process[DIPOLAR_MESSAGE_SIZE]) {
    size_t used = 0;
    for (int leg = 0; leg < event->legs && used + sizeof " > " + sizeof(dipolar_label) < DIPOLAR_MESSAGE_SIZE;
         leg++) {
        const char *separator = leg == 0 ? "" : leg == event->incoming ? " > " : " ";
        char *end =
            stpcpy(stpcpy(process + used, separator), dipolar_particle_label(event->flavours[leg]).text);
        used = (size_t)(end - process);
    }
    if (used == 0)
        (void)snprintf(process, DIPOLAR_MESSAGE_SIZE, "unknown");
}

static int refuse(event_sorter *sorter, const dipolar_record *event, int status, const char *reason) {
    char process[DIPOLAR_MESSAGE_SIZE];
    name_process(event, process);
    return window_add_refused(sorter->window, event, status, process, reason);
}

static int add_to_channel(event_sorter *sorter, const dipolar_record *event) {
    const channel *found = channel_find(&sorter->cache, event);
    if (!found && channels_are_full(&sorter->cache)) {
        const int status = window_flush(sorter->window);
        if (status != EXIT_OK)
            return status;
        channels_make_room(&sorter->cache);
    }
    if (!found)
        found = channel_add(&sorter->cache, sorter->settings, event);
    if (!found)
        return report_out_of_memory();
    if (found->plan)
        return window_add(sorter->window, event, found->plan);
    if (found->failure.status == DIPOLAR_ERROR_MEMORY)
        return report_error(&found->failure);
    return refuse(sorter, event, STATUS_UNSUPPORTED, found->failure.message);
}

bool match_legs(const dipolar_process *wanted, const dipolar_record *event, int order[DIPOLAR_MAX_LEGS]) {
    if (event->legs != wanted->legs || event->incoming != wanted->incoming)
        return false;
    bool taken[DIPOLAR_MAX_LEGS] = {false};
    for (int leg = 0; leg < wanted->legs; leg++) {
        const bool incoming = leg < wanted->incoming;
        const int end = incoming ? event->incoming : event->legs;
        int match = incoming ? 0 : event->incoming;
        while (match < end && (taken[match] || event->flavours[match] != wanted->flavours[leg]))
            match++;
        if (match == end)
            return false;
        taken[match] = true;
        order[leg] = match;
    }
    return true;
}

void reorder_resonances(const dipolar_record *event, const int *order, dipolar_resonance *resonances) {
    for (int n = 0; n < event->resonance_count; n++) {
        resonances[n] = (dipolar_resonance){event->resonances[n].flavour, 0};
        for (int leg = 0; leg < event->legs; leg++)
            resonances[n].legs |= (event->resonances[n].legs >> order[leg] & 1U) << leg;
    }
}

int sorter_add(event_sorter *sorter, const dipolar_record *record) {
    if (sorter->real_only && record->role == DIPOLAR_ROLE_COUNTER)
        return refuse(sorter, record, STATUS_COUNTER_EVENT, "only real events were asked for");
    int order[DIPOLAR_MAX_LEGS] = {0};
    if (sorter->wanted && record->legs > 0 && !match_legs(sorter->wanted, record, order))
        return refuse(sorter, record, STATUS_OTHER_PROCESS, "not the process asked for");
    if (record->obstacle != DIPOLAR_OBSTACLE_NONE) {
        char reason[DIPOLAR_MESSAGE_SIZE];
        describe_obstacle(record, reason);
        return refuse(sorter, record, status_of_obstacle(record), reason);
    }
    if (!sorter->wanted)
        return add_to_channel(sorter, record);
    double momenta[4 * DIPOLAR_MAX_LEGS];
    double masses[DIPOLAR_MAX_LEGS];
    for (int leg = 0; leg < record->legs; leg++) {
        memcpy(momenta + 4 * leg, record->momenta + 4 * order[leg], 4 * sizeof *momenta);
        masses[leg] = record->masses[order[leg]];
    }
    dipolar_resonance resonances[DIPOLAR_MAX_LEGS];
    reorder_resonances(record, order, resonances);
    dipolar_record reordered = *record;
    reordered.resonances = resonances;
    reordered.momenta = momenta;
    reordered.flavours = sorter->wanted->flavours;
    reordered.masses = masses;
    return add_to_channel(sorter, &reordered);
}
