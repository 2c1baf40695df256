/* Our jets against FastJet's, on random events. */
#include <string.h>

#include "tests/analysis/fastjet.h"
#include "tests/analysis/fixture.h"

enum { ROUNDS = 20, MOST_LEGS = 11 };

static const int FLAVOURS[MOST_LEGS] = {21, 21, 6, -6, 21, 2, -1, 21, 21, 3, 21};

static void compare(const dipolar_jet_settings *settings, const analysed_process *process,
                    int first_clustered) {
    const analysis_table *table = table_of(analysis_of(settings, NULL), process);
    uint64_t seed = 7;
    int jets = 0, partons = 0;
    for (int legs = 4; legs <= MOST_LEGS; legs++) {
        for (int round = 0; round < ROUNDS; round++) {
            probed_event ours[PROBED_EVENTS];
            draw_events(&seed, FLAVOURS, legs, ours);
            probe(table, FLAVOURS, legs, ours);
            for (const probed_event *event = ours; event < ours + PROBED_EVENTS; event++) {
                probed_event theirs = {0};
                memcpy(theirs.p, event->p, sizeof theirs.p);
                cluster_with_fastjet(settings, first_clustered, legs, &theirs);
                assert_int_equal(event->jet_count, theirs.jet_count);
                assert_close(event->y23, theirs.y23, 1e-10);
                assert_close(event->y34, theirs.y34, 1e-10);
                for (int n = 0; n < theirs.jet_count; n++)
                    for (int mu = 0; mu < 4; mu++)
                        assert_near(event->jets[n][mu], theirs.jets[n][mu], 1e-14, theirs.jets[n][0]);
                jets += theirs.jet_count;
                partons += legs - first_clustered;
            }
        }
    }
    assert_in_range(jets, partons / 5, partons * 9 / 10);
}

static void anti_kt(void **state) {
    (void)state;
    dipolar_jet_settings settings = {sizeof settings, DIPOLAR_JETS_ANTI_KT, .radius = 0.4, .pt_min = 20,
                                     .rapidity_max = 1.3};
    compare(&settings, &TOPS_FROM_PROTONS, 4);
    settings.radius = 1.2;
    settings.pt_min = 1;
    compare(&settings, &TOPS_FROM_PROTONS, 4);
    settings.with_heavy = 1;
    compare(&settings, &TOPS_FROM_PROTONS, 2);
}

static void durham(void **state) {
    (void)state;
    dipolar_jet_settings settings = {sizeof settings, DIPOLAR_JETS_DURHAM, .y_cut = 0.001};
    compare(&settings, &TOPS_FROM_LEPTONS, 2);
    settings.y_cut = 0.03;
    compare(&settings, &TOPS_FROM_LEPTONS, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(anti_kt), cmocka_unit_test(durham)};
    return run_with_probes(tests, COUNT_OF(tests));
}
