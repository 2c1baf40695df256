/* Which dipoles a process has: the sums of 5.1 and 6.7. */
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"
#include "host/subtraction/dipoles/plan.h"

/* How two legs of the real process merge into one of the Born. */
typedef struct merger {
    bool exists;
    dipolar_splitting splitting;
    int parent; /* the Born's flavour */
} merger;

static const merger NO_MERGER = {0};

static merger merge_final(const dipolar_plan *plan, int emitter, int emitted) {
    const int code = plan->real.flavours.codes[emitter], emitted_code = plan->real.flavours.codes[emitted];
    const particle_type type = dp_particle_type(code);
    if (emitted_code != GLUON_CODE) {
        const bool is_pair = type == TYPE_QUARK && emitted_code == -code && emitted > emitter;
        return (merger){is_pair && dp_gluon_splits_to(&plan->options, code), DIPOLAR_GLUON_TO_QUARKS,
                        GLUON_CODE};
    }
    switch (type) {
    case TYPE_QUARK:
        return (merger){true, DIPOLAR_QUARK_TO_GLUON_QUARK, code};
    case TYPE_SQUARK:
        return (merger){true, DIPOLAR_SQUARK_TO_GLUON_SQUARK, code};
    case TYPE_GLUINO:
        return (merger){true, DIPOLAR_GLUINO_TO_GLUON_GLUINO, code};
    case TYPE_GLUON: /* 5.19 holds both soft poles, so each pair counts once. */
        return (merger){emitted > emitter, DIPOLAR_GLUON_TO_GLUONS, code};
    default:
        return NO_MERGER;
    }
}

static merger merge_initial(const dipolar_plan *plan, int emitter, int emitted) {
    const int code = plan->real.flavours.codes[emitter], emitted_code = plan->real.flavours.codes[emitted];
    if (plan->real.colours[emitter] == 1 || plan->real.colours[emitted] == 1 ||
        plan->real.masses[emitted] > 0)
        return NO_MERGER;
    if (emitted_code == GLUON_CODE)
        return (merger){true, code == GLUON_CODE ? DIPOLAR_GLUON_IN_GLUON_OUT : DIPOLAR_QUARK_IN_GLUON_OUT,
                        code};
    if (code == GLUON_CODE)
        return (merger){true, DIPOLAR_GLUON_IN_QUARK_OUT, -emitted_code};
    return (merger){emitted_code == code, DIPOLAR_QUARK_IN_QUARK_OUT, GLUON_CODE};
}

static flavour_list born_flavours(const flavour_list *real, int emitter, int emitted, int parent) {
    flavour_list born = {.incoming = real->incoming};
    for (int leg = 0; leg < real->legs; leg++)
        if (leg != emitted)
            born.codes[born.legs++] = leg == emitter ? parent : real->codes[leg];
    return born;
}

/* The Born's number, which is new if the plan does not have it yet; -1 if it vanishes. */
static int enter_born(dipolar_plan *plan, const flavour_list *flavours) {
    for (int index = 0; index < plan->born_count; index++)
        if (memcmp(&plan->borns[index].flavours, flavours, sizeof *flavours) == 0)
            return index;
    owned_process *born = &plan->borns[plan->born_count];
    dp_process_init(born, flavours, &plan->options);
    return dp_born_vanishes(&plan->amplitudes, &born->view, &plan->options) ? -1 : plan->born_count++;
}

static dipolar_kind kind_of(bool initial_emitter, bool initial_spectator) {
    if (initial_emitter)
        return initial_spectator ? DIPOLAR_II : DIPOLAR_IF;
    return initial_spectator ? DIPOLAR_FI : DIPOLAR_FF;
}

static void add_spectators(dipolar_plan *plan, int emitter, int emitted, merger merged) {
    const dipolar_process *real = &plan->real.view;
    const flavour_list flavours = born_flavours(&plan->real.flavours, emitter, emitted, merged.parent);
    for (int spectator = 0; spectator < real->legs; spectator++) {
        if (spectator == emitter || spectator == emitted || real->colours[spectator] == 1)
            continue;
        const int born_index = enter_born(plan, &flavours);
        if (born_index < 0)
            return;
        const dipolar_process *born = &plan->borns[born_index].view;
        plan->dipoles[plan->dipole_count++] = (dipolar_dipole){
            .kind = kind_of(emitter < real->incoming, spectator < real->incoming),
            .splitting = merged.splitting,
            .emitter = emitter,
            .emitted = emitted,
            .spectator = spectator,
            .born = born,
            .born_index = born_index,
            .born_emitter = emitter - (emitter > emitted),
            .born_spectator = spectator - (spectator > emitted),
            .casimir = dp_particle_colour(merged.parent) == 8 ? 3 : 4.0 / 3.0,
            .symmetry = dp_identical_particles(born) / dp_identical_particles(real),
        };
    }
}

dipolar_status dp_list_dipoles(dipolar_plan *plan, dipolar_error *error) {
    const dipolar_process *real = &plan->real.view;
    const size_t pairs = (size_t)(real->legs * (real->legs - 1) / 2);
    plan->borns = calloc(pairs, sizeof *plan->borns);
    plan->dipoles = calloc(pairs * (size_t)(real->legs - 2), sizeof *plan->dipoles);
    if (!plan->borns || !plan->dipoles)
        return FAIL_MEMORY(error);

    for (int emitter = 0; emitter < real->legs; emitter++)
        for (int emitted = real->incoming; emitted < real->legs; emitted++) {
            const merger merged = emitter < real->incoming ? merge_initial(plan, emitter, emitted)
                                                           : merge_final(plan, emitter, emitted);
            if (merged.exists)
                add_spectators(plan, emitter, emitted, merged);
        }
    return DIPOLAR_OK;
}
