/* From a prepared record to its plan, whose amplitudes must be those of the process that the file describes.
 */
#include <stdio.h>
#include <stdlib.h>

#include "dipolar/reader.h"
#include "host/amplitudes/recursion/propagators.h"
#include "host/base/error.h"
#include "host/model/codes.h"
#include "host/model/particles.h"
#include "host/subtraction/dipoles/plan.h"

/* `own` becomes the `options` with the record's masses. */
static dipolar_status adopt_masses(const dipolar_record *record, const dipolar_options *options,
                                   dipolar_options *own, dipolar_error *error) {
    REQUIRE(record, error);
    if (record->obstacle != DIPOLAR_OBSTACLE_NONE)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s",
                    record->reason ? record->reason : "the event is unusable");
    if (!record->flavours || !record->masses)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the event has no flavours; plan its process by name");
    *own = options ? *options : (dipolar_options){0};
    for (int leg = 0; leg < record->legs; leg++) {
        const int code = record->flavours[leg];
        for (int earlier = 0; earlier < leg; earlier++)
            if (abs(record->flavours[earlier]) == abs(code) && record->masses[earlier] != record->masses[leg])
                return FAIL(
                    error, DIPOLAR_ERROR_ARGUMENT,
                    "legs %d and %d have one flavour but two masses; set `prepare` in the reader's settings",
                    earlier, leg);
        if (dipolar_options_mass(own, code) != record->masses[leg])
            TRY(dipolar_options_set_mass(own, code, record->masses[leg], error));
    }
    return DIPOLAR_OK;
}

/* Generators often list a gluon that a decay product has radiated as coming from the collision. */
static bool is_line_of(const dipolar_process *process, const propagator *line, dipolar_resonance resonance) {
    const unsigned incoming = (1U << process->incoming) - 1;
    if (abs(line->particle) != abs(resonance.flavour) || (line->legs & incoming) ||
        (resonance.legs & ~line->legs))
        return false;
    for (int leg = 0; resonance.legs && leg < process->legs; leg++)
        if (((line->legs & ~resonance.legs) >> leg & 1) && process->flavours[leg] != GLUON_CODE)
            return false;
    return true;
}

static dipolar_status find_line(const dipolar_process *process, const propagator_list *lines,
                                dipolar_resonance resonance, dipolar_error *error) {
    const propagator *line = NULL;
    for (int n = 0; n < lines->count && !line; n++)
        line = is_line_of(process, &lines->items[n], resonance) ? &lines->items[n] : NULL;
    if (line && (line->width > 0 || resonance.flavour == PHOTON_CODE))
        return DIPOLAR_OK;
    char products[DIPOLAR_MESSAGE_SIZE / 2] = "";
    size_t used = 0;
    for (int leg = 0; leg < process->legs && used < sizeof products; leg++)
        if (resonance.legs >> leg & 1)
            used += (size_t)snprintf(products + used, sizeof products - used, "%s %s", used ? "" : " >",
                                     dipolar_particle_label(process->flavours[leg]).text);
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "The file lists the resonance %s%s, which %s",
                dipolar_particle_label(resonance.flavour).text, products,
                line ? "has no width in the built-in amplitude"
                     : "the built-in amplitude for these legs lacks: that is another process");
}

typedef struct listed_resonances {
    const dipolar_process *process;
    const dipolar_record *record;
} listed_resonances;

static unsigned match_resonances(const propagator *line, const void *context) {
    const listed_resonances *listed = context;
    unsigned matched = 0;
    for (int n = 0; n < listed->record->resonance_count; n++)
        matched |= (unsigned)is_line_of(listed->process, line, listed->record->resonances[n]) << n;
    return matched;
}

/* Each W of a pair can have diagrams of its own, in which a gluon makes the other's quarks. */
static dipolar_status check_together(const dipolar_process *process, const dipolar_record *record,
                                     const dipolar_options *options, dipolar_error *error) {
    const listed_resonances listed = {process, record};
    bool found = false;
    if (record->resonance_count <= MOST_WANTED_LINES)
        TRY(dp_find_diagram(process, options,
                            (wanted_lines){record->resonance_count, match_resonances, &listed}, &found,
                            error));
    return found ? DIPOLAR_OK
                 : FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                        "The file lists the resonances of %d decays, which no diagram of the built-in "
                        "amplitude for these legs has together: that is another process",
                        record->resonance_count);
}

static dipolar_status check_resonances(const dipolar_record *record, const dipolar_options *options,
                                       dipolar_error *error) {
    if (record->resonance_count <= 0 || dp_has_provider(options))
        return DIPOLAR_OK;
    REQUIRE(record->resonances, error);
    flavour_list flavours;
    owned_process process;
    TRY(dp_flavours_from_codes(record->legs, record->incoming, record->flavours, &flavours, error));
    dp_process_init(&process, &flavours, options);
    TRY(dp_process_check(&process.view, error));
    propagator_list lines;
    dipolar_status status = dp_list_propagators(&process.view, options, &lines, error);
    if (status == DIPOLAR_ERROR_UNAVAILABLE)
        status = DIPOLAR_OK; /* It has no lines, then. */
    for (int n = 0; n < record->resonance_count && status == DIPOLAR_OK; n++)
        status = find_line(&process.view, &lines, record->resonances[n], error);
    free(lines.items);
    TRY(status);
    return record->resonance_count > 1 ? check_together(&process.view, record, options, error) : DIPOLAR_OK;
}

dipolar_status dipolar_record_check_resonances(const dipolar_record *record, const dipolar_options *options,
                                               dipolar_error *error) {
    dipolar_options own;
    TRY(adopt_masses(record, options, &own, error));
    return check_resonances(record, &own, error);
}

/* Replaces a plan by one without amplitudes, if it has those of another process. */
static dipolar_status drop_foreign_amplitudes(const dipolar_record *record, dipolar_options *options,
                                              dipolar_plan **plan, dipolar_error *error) {
    dipolar_error lack;
    const dipolar_status status = check_resonances(record, options, &lack);
    if (status == DIPOLAR_OK)
        return DIPOLAR_OK;
    dipolar_plan_destroy(*plan);
    *plan = NULL;
    if (status != DIPOLAR_ERROR_UNAVAILABLE)
        return FAIL(error, status, "%s", lack.message);
    TRY(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, error));
    TRY(dipolar_plan_create(record->legs, record->incoming, record->flavours, options, plan, error));
    (*plan)->amplitudes.shortfall = lack;
    return DIPOLAR_OK;
}

/* That the file has the event shows its process to exist, perhaps through a loop or a coupling that the
 * built-in model lacks. So where that model knows neither the process nor any Born, flavour alone decides. */
static dipolar_status plan_beyond_model(const dipolar_record *record, dipolar_options *options,
                                        dipolar_plan **plan, dipolar_error *error) {
    const dipolar_plan *first = *plan;
    if (first->amplitudes.has_real || first->dipole_count > 0 ||
        dipolar_options_get(options, DIPOLAR_AMPLITUDES) != DIPOLAR_AMPLITUDES_AUTO ||
        dp_has_provider(options))
        return DIPOLAR_OK;
    TRY(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, error));
    dipolar_plan *second = NULL;
    const dipolar_status status =
        dipolar_plan_create(record->legs, record->incoming, record->flavours, options, &second, error);
    if (second && second->dipole_count == 0) {
        dipolar_plan_destroy(second);
        return DIPOLAR_OK;
    }
    if (second)
        second->amplitudes.shortfall = first->amplitudes.shortfall;
    dipolar_plan_destroy(*plan);
    *plan = second;
    return status;
}

dipolar_status dipolar_record_plan(const dipolar_record *record, const dipolar_options *options,
                                   dipolar_plan **plan, dipolar_error *error) {
    REQUIRE(plan, error);
    *plan = NULL;
    dipolar_options own;
    TRY(adopt_masses(record, options, &own, error));
    TRY(dipolar_plan_create(record->legs, record->incoming, record->flavours, &own, plan, error));
    if ((*plan)->amplitudes.has_borns || (*plan)->amplitudes.has_real)
        TRY(drop_foreign_amplitudes(record, &own, plan, error));
    return plan_beyond_model(record, &own, plan, error);
}
