/* From the classes to the tables of their integrals. */
#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/pdf/running_coupling.h"
#include "host/integrator/run/run.h"
#include "host/integrator/run/sectors.h"
#include "host/integrator/run/variables/phase_space.h"
#include "host/model/charges.h"
#include "host/subtraction/dipoles/plan.h"

/* Whether the settings ask for these partons. A single hadron's parton counts for both beams. */
static bool includes_initial_state(const dipolar_run *run, bool first_is_gluon, bool second_is_gluon) {
    const int *hadron = run->beams.hadron;
    const bool first = hadron[0] ? first_is_gluon : second_is_gluon,
               second = hadron[1] ? second_is_gluon : first;
    const unsigned state = first != second ? DIPOLAR_INITIAL_QG
                           : first         ? DIPOLAR_INITIAL_GG
                                           : DIPOLAR_INITIAL_QQ;
    return (!hadron[0] && !hadron[1]) || (run->settings.initial_states & state);
}

/* Between like beams, a channel of two different partons also stands for its mirror image. */
static int multiplicity(const dipolar_run *run, const flavour_list *channel) {
    return run->beams.mirrors && channel->codes[0] != channel->codes[1] ? 2 : 1;
}

static luminosity_entry luminosity_of(const dipolar_run *run, const flavour_list *channel) {
    const int *codes = channel->codes, copies = multiplicity(run, channel);
    const bool gluon[2] = {codes[0] == GLUON_CODE, codes[1] == GLUON_CODE};
    luminosity_entry row = {.count = copies * includes_initial_state(run, gluon[0], gluon[1])};
    for (int beam = 0; beam < 2; beam++) {
        if (!run->beams.hadron[beam])
            continue;
        const int in_proton = gluon[beam] ? GLUON_CODE : run->beams.hadron[beam] * codes[beam];
        row.slot[beam] = PDF_SLOT(in_proton);
        row.parent_count[beam][DIPOLAR_PARENT_SAME] = row.count;
        /* The other parent of a quark is a gluon, and the other way round. */
        bool from_other[2] = {gluon[0], gluon[1]};
        from_other[beam] = !gluon[beam];
        row.parent_count[beam][DIPOLAR_PARENT_OTHER] =
            copies * includes_initial_state(run, from_other[0], from_other[1]);
    }
    return row;
}

bool dp_contributes(const dipolar_run *run, dipolar_part part, const channel_class *class) {
    const luminosity_entry row = luminosity_of(run, &class->channels.channels[0].flavours);
    if (part != DIPOLAR_PART_COLLINEAR)
        return row.count > 0;
    return row.parent_count[0][0] + row.parent_count[0][1] + row.parent_count[1][0] + row.parent_count[1][1] >
           0;
}

static subevent_entry subevent_of(const dipolar_process *process, int first_dipole) {
    subevent_entry row = {.legs = process->legs, .first_dipole = first_dipole};
    for (int leg = 0; leg < process->legs; leg++)
        row.flavours[leg] = process->flavours[leg];
    return row;
}

/* Two dipoles with the same momenta and the same Born are one counter-event. Returns how many subevents there
 * are, with the event itself. */
static int list_subevents(const channel_class *class, bool is_differential, subevent_entry *subevents,
                          int32_t *dipoles) {
    const dipolar_plan *plan = class->plan;
    int count = 1, listed = 0;
    subevents[0] = subevent_of(&plan->real.view, 0);
    for (int mapping = 0; class->subtracts && mapping < plan->table->mapping_count; mapping++) {
        const mapping_row *row = &MAPPING_ROWS(plan->table)[mapping];
        const dipolar_process *last_born = NULL;
        for (int number = row->first_dipole; number != NO_DIPOLE;
             number = DIPOLE_ROWS(plan->table)[number].next) {
            if (!class->subtracts[number])
                continue;
            if (is_differential && plan->dipoles[number].born != last_born)
                subevents[count++] = subevent_of(plan->dipoles[number].born, listed);
            last_born = plan->dipoles[number].born;
            subevents[count - 1].dipole_count++;
            dipoles[listed++] = number;
        }
    }
    return count;
}

static dipolar_status set_couplings(const dipolar_run *run, const channel_class *class, integral_table *table,
                                    dipolar_error *error) {
    const int flavours = run->beams.light_quarks;
    table->alpha_s = dipolar_options_get(&run->options, DIPOLAR_ALPHA_S);
    table->alpha_s_power = class->alpha_s_power + HAS_OPERATOR(table);
    table->renormalisation = dp_renormalisation_slope(class->alpha_s_power, table->alpha_s, flavours);
    table->has_loop = table->part == DIPOLAR_PART_VIRTUAL && run->has_loops;

    /* A coupling of 0 stays 0, and stands for that of the PDF set. */
    const double central = run->settings.alpha_s > 0 ? run->settings.alpha_s : run->pdf ? 0 : table->alpha_s;
    for (int choice = 0; choice < SCALES_IN_USE(table); choice++) {
        table->fixed_alpha_s[choice] = dp_vary_coupling(central, SCALE_FACTOR(choice), flavours);
        if (!isfinite(table->fixed_alpha_s[choice]))
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "alpha_s = %g meets its Landau pole above mu_r / 2",
                        central);
    }
    return DIPOLAR_OK;
}

static void place_rows(const dipolar_run *run, const channel_class *class, integral_table *table) {
    const int legs = table->space.legs.count, dipoles = class->subtracts ? class->plan->dipole_count : 0;
    table->first_cell_row = ROW_MOMENTA + 4 * legs;
    table->first_dipole_row = table->first_cell_row + table->dimensions;
    table->first_mapped_row = table->first_dipole_row + dipoles;
    table->first_subevent_row =
        table->first_mapped_row + (table->is_differential ? dipoles * 4 * (legs - 1) : 0);
    table->rows_per_subevent = table->is_differential ? SUBEVENT_BINS + run->analysis.histogram_count : 0;
    table->rows = SUBEVENT_ROW(table, table->subevents, 0);
}

/* A model of a point's time, roughly in nanoseconds on eight lanes. That of a recursion is proportional to
 * the length of its schedule. */
static double cost_of(const dipolar_run *run, const run_integral *integral) {
    const integral_table *table = integral->table;
    const dipolar_plan *plan = integral->class->plan;
    const int pairs = HAS_OPERATOR(table) ? dipolar_operators_describe(integral->class->operators)->pairs : 0;
    const int lookups = dp_count_hadrons(&run->beams) * SCALES_IN_USE(table) *
                        (table->part == DIPOLAR_PART_COLLINEAR ? 2 : 1);
    const double recursion =
        plan->amplitudes.built_in == DIPOLAR_AMPLITUDES_RECURSION ? 0.05 * (double)plan->table_bytes : 0;
    const double outside_loop = integral->blha ? 1e5 : 0;
    return outside_loop + 12 * table->space.legs.count + 8 * plan->dipole_count + 12 * pairs + 15 * lookups +
           recursion + 10 * table->subevents * run->analysis.observable_count;
}

static void set_luminosities(const dipolar_run *run, const channel_class *class, integral_table *table) {
    luminosity_entry *rows = (luminosity_entry *)LUMINOSITIES(table);
    bool has_quarks = table->part == DIPOLAR_PART_COLLINEAR;
    for (int n = 0; n < table->channels; n++) {
        rows[n] = luminosity_of(run, &class->channels.channels[n].flavours);
        has_quarks = has_quarks || rows[n].slot[0] || rows[n].slot[1];
    }
    table->density_slots = has_quarks ? 1 + 2 * run->beams.light_quarks : 1;
    table->helicities = 1;
    for (int beam = 0; beam < 2; beam++)
        if (dp_is_neutrino(run->beams.beams[beam]))
            table->helicities *= 2;
    table->smearing = run->settings.smearing;
}

static dipolar_status tabulate(dipolar_run *run, run_integral *integral, dipolar_error *error) {
    const channel_class *class = integral->class;
    const size_t dipoles = (size_t) class->plan->dipole_count;
    integral->table_bytes = sizeof(integral_table) +
                            (size_t) class->channels.count * sizeof(luminosity_entry) +
                            (dipoles + 1) * (sizeof(subevent_entry) + sizeof(int32_t));
    integral_table *table = integral->table = calloc(1, integral->table_bytes);
    if (!table)
        return FAIL_MEMORY(error);
    table->part = integral->view.part;
    table->channels = class->channels.count;
    table->variations = run->settings.vary_scales ? VARIATIONS : 1;
    table->keeps_events = run->settings.analyse != NULL;
    table->is_differential = table->keeps_events || run->analysis.observable_count > 0;
    table->dimensions =
        dp_tabulate_phase_space(&run->beams, &run->analysis, class, integral->view.sector, &table->space) +
        (table->part == DIPOLAR_PART_COLLINEAR);
    set_luminosities(run, class, table);

    /* The dipoles' numbers follow the subevents, whose count is not known yet. So a first call counts those,
     * and puts the numbers beyond the most that there can be. */
    subevent_entry *subevents = (subevent_entry *)SUBEVENTS(table);
    table->subevents =
        list_subevents(class, table->is_differential, subevents, (int32_t *)(subevents + dipoles + 1));
    list_subevents(class, table->is_differential, subevents, (int32_t *)SUBEVENT_DIPOLES(table));
    place_rows(run, class, table);
    integral->cost = cost_of(run, integral);
    run->most_rows = table->rows > run->most_rows ? table->rows : run->most_rows;
    return set_couplings(run, class, table, error);
}

static dipolar_status add_integral(dipolar_run *run, dipolar_part part, const channel_class *class,
                                   int sector, dipolar_error *error) {
    run_integral *grown = realloc(run->integrals, ((size_t)run->integral_count + 1) * sizeof *grown);
    if (!grown)
        return FAIL_MEMORY(error);
    run->integrals = grown;
    run_integral *added = &grown[run->integral_count++];
    *added = (run_integral){.class = class,
                            .view = {.part = part, .name = class->plan->real.name, .sector = sector}};
    added->blha = part == DIPOLAR_PART_VIRTUAL ? run->settings.blha : NULL;
    for (int n = 0; n < class->channels.count; n++)
        added->view.channels += multiplicity(run, &class->channels.channels[n].flavours);
    TRY(tabulate(run, added, error));
    while (grown[added->family].view.part != part ||
           !dp_have_same_variables(&grown[added->family].table->space, &added->table->space))
        added->family++;
    return DIPOLAR_OK;
}

int dp_count_integrals(const dipolar_run *run) {
    int count = 0;
    for (dipolar_part part = DIPOLAR_PART_BORN; part <= DIPOLAR_PART_REAL; part++) {
        const channel_class *class = part == DIPOLAR_PART_REAL ? run->classes.reals : run->classes.borns;
        for (; class && (run->settings.parts >> part & 1); class = class->next)
            count += dp_contributes(run, part, class) ? dp_count_sectors(&run->beams, class) : 0;
    }
    return count;
}

dipolar_status dp_plan_integrals(dipolar_run *run, dipolar_error *error) {
    for (dipolar_part part = DIPOLAR_PART_BORN; part <= DIPOLAR_PART_REAL; part++) {
        /* Each part has 2^24 streams of its own, so runs of different parts are independent even with one
         * seed. Stream 0 is dipolar_generator's. */
        uint32_t stream = (uint32_t)(part + 1) << 24;
        const channel_class *class = part == DIPOLAR_PART_REAL ? run->classes.reals : run->classes.borns;
        for (; class && (run->settings.parts >> part & 1); class = class->next)
            for (int sector = 0; sector < dp_count_sectors(&run->beams, class); sector++, stream++) {
                if (!dp_contributes(run, part, class))
                    continue;
                TRY(add_integral(run, part, class, sector, error));
                run->integrals[run->integral_count - 1].stream = stream;
            }
    }
    if (run->integral_count == 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "the process has nothing in the parts and initial states asked for");
    return DIPOLAR_OK;
}
