#include "host/integrator/run/sectors.h"

#include "host/subtraction/dipoles/plan.h"
#include "kernels/base/event/event.h"

static int add_sector(sector_list *sectors, const dipolar_process *process, mapping_kind kind, int i, int j,
                      int k) {
    const double *m = process->masses;
    sectors->emissions[sectors->count] = (mapping_row){.kind = kind,
                                                       .i = i,
                                                       .j = j,
                                                       .k = k,
                                                       .mass_i = m[i],
                                                       .mass_j = m[j],
                                                       .mass_k = m[k],
                                                       .mass_ij = m[i] + m[j]};
    return sectors->count++;
}

/* With two hadrons, the sector of the beams also takes a gluon from a massive emitter, which is never
 * collinear. */
static void add_final_sectors(const collision *beams, const channel_class *class, dipolar_kind kind,
                              sector_list *sectors) {
    const dipolar_process *process = &class->plan->real.view;
    for (int n = 0; n < class->plan->dipole_count; n++) {
        const dipolar_dipole *dipole = &class->plan->dipoles[n];
        const int i = dipole->emitted, j = dipole->emitter;
        const bool left_to_beams =
            dp_count_hadrons(beams) == 2 && process->masses[j] > 0 && process->masses[i] == 0;
        int *sector = &sectors->of_pair[pair_index(i, j)];
        if (dipole->kind == kind && class->subtracts[n] && !left_to_beams && *sector == NO_SECTOR)
            *sector = add_sector(sectors, process, kind == DIPOLAR_FF ? MAPPING_FINAL : MAPPING_MIXED, i, j,
                                 dipole->spectator);
    }
}

/* A mapping with the beam as spectator or emitter resolves the partons collinear to it as well. */
static void add_initial_sectors(const collision *beams, const channel_class *class, sector_list *sectors) {
    const dipolar_process *process = &class->plan->real.view;
    const mapping_kind kind = dp_count_hadrons(beams) == 2 ? MAPPING_INITIAL : MAPPING_MIXED;
    for (int n = 0; n < class->plan->dipole_count; n++) {
        const dipolar_dipole *dipole = &class->plan->dipoles[n];
        const int i = dipole->emitted, a = dipole->emitter;
        if (a >= 2)
            continue;
        int *sector = &sectors->of_pair[pair_index(i, a)];
        for (int known = 0; known < sectors->count && *sector == NO_SECTOR; known++) {
            const mapping_row *row = &sectors->emissions[known];
            if (row->kind == kind && (row->i == i || row->j == i))
                *sector = known;
        }
        if (*sector == NO_SECTOR)
            *sector = kind == MAPPING_INITIAL
                          ? add_sector(sectors, process, MAPPING_INITIAL, i, 0, 1)
                          : add_sector(sectors, process, MAPPING_MIXED, i, dipole->spectator, a);
    }
}

/* With one hadron, every sector has the incoming parton as its spectator. */
void dp_list_sectors(const collision *beams, const channel_class *class, sector_list *sectors) {
    sectors->count = 0;
    for (int pair = 0; pair < MAX_PAIRS; pair++)
        sectors->of_pair[pair] = NO_SECTOR;
    if (!class->subtracts)
        return;
    if (dp_count_hadrons(beams) != 1)
        add_final_sectors(beams, class, DIPOLAR_FF, sectors);
    add_final_sectors(beams, class, DIPOLAR_FI, sectors);
    add_initial_sectors(beams, class, sectors);
}

int dp_count_sectors(const collision *beams, const channel_class *class) {
    sector_list sectors;
    dp_list_sectors(beams, class, &sectors);
    return sectors.count > 0 ? sectors.count : 1;
}
