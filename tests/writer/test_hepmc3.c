/* Both formats, read back by the HepMC3 library. */
#include <stdlib.h>

#include "tests/writer/groups.h"
#include "tests/writer/hepmc3.h"

enum { GROUPS = 200, ROOM = GROUPS * MOST_MEMBERS };

/* [collider][with the last gluon][leg]. Two gluons on a quark line can be connected in two ways, and get
 * none. */
static const int TAGS[COLLIDERS][2][MOST_GROUP_LEGS][2] = {
    {{{0}, {0}, {501, 0}, {0, 501}}, {{0}, {0}, {501, 0}, {0, 502}, {502, 501}}},
    {{{0}, {501, 502}, {0}, {501, 0}, {0, 502}}, {{0}}},
    {{{501, 0}, {0, 501}}, {{502, 0}, {0, 501}, {0}, {0}, {502, 501}}}};

static void compare(const read_event *read, const dipolar_subevent *written, collider beams, double factor) {
    const dipolar_run_results run = run_at(beams);
    const size_t legs = (size_t)written->legs;
    assert_int_equal(read->is_counter_event, written->is_counter_event);
    assert_memory_equal(read->beams, run.beams, sizeof run.beams);
    assert_memory_equal(read->beam_energies, run.beam_energies, sizeof run.beam_energies);
    assert_int_equal(read->legs, legs);
    assert_memory_equal(read->flavours, written->flavours, legs * sizeof(int));
    assert_memory_equal(read->momenta, written->momenta, 4 * legs * sizeof(double));
    assert_memory_equal(read->masses, written->masses, legs * sizeof(double));
    assert_memory_equal(read->tags, TAGS[beams][written->flavours[legs - 1] == 21], 2 * legs * sizeof(int));
    assert_int_equal(read->variations, run.variations);
    for (int v = 0; v < run.variations; v++)
        assert_close(read->weights[v], factor * written->weights[v], 0);
    assert_string_equal(read->last_weight_name, run.variations > 1 ? "MUR=1__MUF=0.5" : "Weight");
    assert_true(read->mu_r == written->mu_r && read->mu_f == written->mu_f &&
                read->alpha_s == written->alpha_s);
}

static void read_back(dipolar_event_format format, collider beams) {
    write_file("events", format, false, beams, GROUPS);
    read_event *events = allocate(ROOM, sizeof *events), *next = events;
    const int count =
        (format == DIPOLAR_FORMAT_LHE ? read_with_lhef : read_with_hepmc3)("events", events, ROOM);
    double sum = 0;
    bool seen[GROUPS] = {0};
    for (int index = 0; index < GROUPS; index++) {
        made_group made;
        find_group(beams, GROUPS, next->momenta[0], seen, &made);
        for (int n = 0; n < made.group.count; n++, next++) {
            assert_int_equal(next->group, index + 1);
            compare(next, &made.events[n], beams, format == DIPOLAR_FORMAT_LHE ? GROUPS : 1);
            sum += made.weights[n][0];
        }
    }
    assert_int_equal(count, next - events);
    for (int n = 0; n < count; n++) {
        assert_close(events[n].cross_section, sum, 1e-10);
        assert_close(events[n].error, 0.125, 0);
    }
    free(events);
}

static void hepmc3_ascii(void **state) {
    (void)state;
    for (collider beams = LEPTONS; beams < COLLIDERS; beams++)
        read_back(DIPOLAR_FORMAT_HEPMC3, beams);
}

static void les_houches(void **state) {
    (void)state;
    for (collider beams = LEPTONS; beams < COLLIDERS; beams++)
        read_back(DIPOLAR_FORMAT_LHE, beams);
}

int main(void) {
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {cmocka_unit_test(hepmc3_ascii), cmocka_unit_test(les_houches)};
    return RUN_TESTS(tests);
}
