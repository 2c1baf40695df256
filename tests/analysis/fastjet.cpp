#include "tests/analysis/fastjet.h"

#include <fastjet/ClusterSequence.hh>
#include <fastjet/Selector.hh>

using namespace fastjet;

void cluster_with_fastjet(const dipolar_jet_settings *settings, int first, int end, probed_event *event) {
    std::vector<PseudoJet> particles, jets;
    for (int leg = first; leg < end; leg++)
        particles.emplace_back(event->p[leg][1], event->p[leg][2], event->p[leg][3], event->p[leg][0]);
    ClusterSequence::set_fastjet_banner_stream(nullptr);
    if (settings->algorithm == DIPOLAR_JETS_ANTI_KT) {
        const ClusterSequence sequence(particles, JetDefinition(antikt_algorithm, settings->radius));
        jets = sorted_by_pt(
            SelectorAbsRapMax(settings->rapidity_max)(sequence.inclusive_jets(settings->pt_min)));
    } else {
        const ClusterSequence sequence(particles, JetDefinition(ee_kt_algorithm));
        jets = sorted_by_E(sequence.exclusive_jets_ycut(settings->y_cut));
        event->y23 = sequence.exclusive_ymerge(2);
        event->y34 = sequence.exclusive_ymerge(3);
    }
    event->jet_count = 0;
    for (const PseudoJet &jet : jets) {
        double *p = event->jets[event->jet_count++];
        p[0] = jet.E();
        p[1] = jet.px();
        p[2] = jet.py();
        p[3] = jet.pz();
    }
}
