#include "host/integrator/run/phase_space.h"

#include <math.h>

#include "host/integrator/run/sectors.h"
#include "host/model/charges.h"
#include "host/subtraction/dipoles/plan.h"

/* In GeV^2: the scales below which a massless cluster, and a photon's momentum transfer, are sampled flat. */
#define MASSLESS_CLUSTER_WIDTH 100.0
#define PHOTON_WIDTH 1.0

/* The Born's outgoing legs, in the order in which they are split off. */
typedef struct product_list {
    int count;
    int legs[MAX_LEGS];
    int scattered;      /* the lepton of deep inelastic scattering; 0 if there is none */
    int lepton_pair[2]; /* from a Z or a W, and listed as one product under its first leg; 0 if none */
} product_list;

static void find_leptons(const collision *beams, const dipolar_process *process, product_list *products) {
    int paired = 0;
    for (int leg = 2; leg < process->legs && paired < 2; leg++) {
        if (!dp_is_lepton(process->flavours[leg]))
            continue;
        if (dp_count_hadrons(beams) == 1 && !products->scattered)
            products->scattered = leg;
        else
            products->lepton_pair[paired++] = leg;
    }
    if (paired < 2)
        products->lepton_pair[0] = 0;
}

/* The scattered lepton comes first and then the massless partons, so that the heavy particles stay together
 * longest. */
static product_list list_products(const collision *beams, const dipolar_process *process,
                                  const phase_space_table *space) {
    product_list products = {0};
    find_leptons(beams, process, &products);
    for (int rank = 0; rank < 3; rank++)
        for (int leg = process->legs - 1; leg >= 2; leg--) {
            const bool is_absent =
                (space->emits && leg == space->emission.i) || leg == products.lepton_pair[1];
            const int own_rank = leg == products.scattered                    ? 0
                                 : dp_is_light(beams, process->flavours[leg]) ? 1
                                                                              : 2;
            if (!is_absent && rank == own_rank)
                products.legs[products.count++] = leg;
        }
    return products;
}

static int add_cluster(phase_space_table *space, int axis) {
    space->nodes[ROOT_NODE + space->clusters].axis = axis;
    return ROOT_NODE + space->clusters++;
}

static void make_resonance(const collision *beams, const dipolar_process *process, const int pair[2],
                           decay_node *node) {
    const bool is_z = process->flavours[pair[0]] == -process->flavours[pair[1]];
    const double mass = dipolar_options_get(beams->options, is_z ? DIPOLAR_MZ : DIPOLAR_MW);
    const double width = dipolar_options_get(beams->options, is_z ? DIPOLAR_WZ : DIPOLAR_WW);
    node->child[0] = pair[0];
    node->child[1] = pair[1];
    node->mass2 = (peak){mass * mass, fmax(mass * width, PHOTON_WIDTH)};
}

/* Each cluster decays into one product and a cluster of the rest. Angles are measured from a hadron's parton;
 * without one, from the product before. `rest` and `product` point to the entries of child[] that are still
 * to be filled in. */
static void build_decay_chain(const collision *beams, const dipolar_process *process,
                              phase_space_table *space) {
    const product_list products = list_products(beams, process, space);
    const int parton = beams->hadron[0] ? 0 : 1;
    int32_t root = 0, *rest = &root;
    int axis = products.scattered ? 1 - parton : 0;
    for (int n = 0; n < products.count; n++) {
        int32_t *product = rest;
        if (n + 1 < products.count) {
            *rest = add_cluster(space, axis);
            int32_t *children = space->nodes[*rest].child;
            product = &children[0];
            rest = &children[1];
        }
        *product = products.legs[n];
        if (products.legs[n] == products.lepton_pair[0]) {
            *product = add_cluster(space, axis);
            make_resonance(beams, process, products.lepton_pair, &space->nodes[*product]);
        }
        axis = dp_count_hadrons(beams) ? parton : *product;
    }
    if (products.scattered) {
        const int lepton = process->flavours[products.scattered];
        const bool has_photon = lepton == process->flavours[1 - parton] && !dp_is_neutrino(lepton);
        const double mw2 = pow(dipolar_options_get(beams->options, DIPOLAR_MW), 2);
        space->nodes[ROOT_NODE].q2_width = has_photon ? PHOTON_WIDTH : fmax(mw2, PHOTON_WIDTH);
    }
}

/* With hadrons a cluster is mostly near its threshold2. Between leptons, it is sampled flat. */
static void set_mass_peaks(const collision *beams, const dipolar_process *process, phase_space_table *space) {
    for (int leg = 2; leg < process->legs; leg++)
        space->nodes[leg].threshold = process->masses[leg];
    if (space->emits && space->emission.kind != MAPPING_INITIAL)
        space->nodes[space->emission.j].threshold = space->emission.mass_ij;
    for (int cluster = space->clusters - 1; cluster >= 0; cluster--) {
        decay_node *node = &space->nodes[ROOT_NODE + cluster];
        node->threshold = space->nodes[node->child[0]].threshold + space->nodes[node->child[1]].threshold;
        const double threshold2 = node->threshold * node->threshold,
                     S = 4 * beams->energy[0] * beams->energy[1];
        if (node->mass2.width == 0)
            node->mass2 = (peak){threshold2, !dp_count_hadrons(beams) ? S
                                             : threshold2 > 0         ? threshold2 / 2
                                                                      : MASSLESS_CLUSTER_WIDTH};
    }
}

/* No dipole moves the scattered lepton, so a cut on Q^2 bounds the whole group. */
static void apply_q2_cuts(const analysis_table *analysis, decay_node *root) {
    for (int n = 0; n < analysis->cut_count; n++) {
        const int kind = analysis->observables[analysis->cuts[n].observable].kind;
        const double least = fmax(analysis->cuts[n].min, 0);
        if (kind == OBSERVABLE_DIS_Q2 || kind == OBSERVABLE_DIS_Q)
            root->least_q2 = fmax(root->least_q2, kind == OBSERVABLE_DIS_Q ? least * least : least);
    }
    if (root->q2_width > 0 && isfinite(root->least_q2))
        root->q2_width = fmax(root->q2_width, root->least_q2 / 2);
}

int dp_tabulate_phase_space(const collision *beams, const analysis_table *analysis,
                            const channel_class *class, int sector, phase_space_table *space) {
    const dipolar_process *process = &class->plan->real.view;
    space->legs = class->plan->table->legs;
    space->mirrors = beams->mirrors;
    for (int beam = 0; beam < 2; beam++) {
        space->beam_energy[beam] = beams->energy[beam];
        space->hadron[beam] = beams->hadron[beam];
    }
    sector_list sectors;
    dp_list_sectors(beams, class, &sectors);
    space->emits = sectors.count > 0;
    space->is_sector = sectors.count > 1;
    if (space->emits)
        space->emission = sectors.emissions[sector];
    for (int pair = 0; pair < MAX_PAIRS; pair++)
        if (sectors.of_pair[pair] != NO_SECTOR)
            space->roles[pair] = sectors.of_pair[pair] == sector ? PAIR_IN_SECTOR : PAIR_IN_OTHER_SECTOR;
    build_decay_chain(beams, process, space);
    set_mass_peaks(beams, process, space);
    apply_q2_cuts(analysis, &space->nodes[ROOT_NODE]);
    /* n particles have 3 n - 4 variables. The overall azimuth needs no grid, and each hadron adds its
     * fraction. */
    return 3 * (process->legs - 2) - 4 - 1 + dp_count_hadrons(beams);
}
