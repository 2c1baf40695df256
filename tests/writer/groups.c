#include "tests/writer/groups.h"

#include <math.h>
#include <stdlib.h>

dipolar_run_results run_at(collider beams) {
    dipolar_run_results run = {.beams = {beams == HADRONS ? 2212 : 11, beams == LEPTONS ? -11 : -2212},
                               .beam_energies = {500, 7000},
                               .variations = beams == LEPTONS ? 1 : DIPOLAR_VARIATIONS,
                               .mu_r_factor = {1, 2, 0.5, 2, 1, 0.5, 1},
                               .mu_f_factor = {1, 2, 0.5, 1, 2, 1, 0.5}};
    for (int v = 0; v < run.variations; v++)
        run.totals[DIPOLAR_PART_SUM][v].error = 0.125 * (v + 1);
    return run;
}

static void make_event(collider beams, bool is_real, uint64_t *seed, int n, made_group *made) {
    static const int FLAVOURS[COLLIDERS][MOST_GROUP_LEGS] = {
        {11, -11, 6, -6, 21}, {11, 21, 11, 6, -6, 21}, {2, -2, 23, 25, 21}};
    const dipolar_run_results run = run_at(beams);
    dipolar_subevent *event = &made->events[n];
    *event = (dipolar_subevent){.is_counter_event = made->group.part == DIPOLAR_PART_REAL && !is_real,
                                .legs = 4 + (beams == LEPTON_AND_HADRON) + is_real,
                                .flavours = FLAVOURS[beams],
                                .masses = made->masses[n],
                                .momenta = made->momenta[n][0],
                                .mu_r = 173.5 + n,
                                .mu_f = 86.25,
                                .alpha_s = 0.1075,
                                .weights = made->weights[n]};
    made->list[n] = event;
    for (int leg = 0; leg < event->legs; leg++) {
        double *p = made->momenta[n][leg];
        const double mass = made->masses[n][leg] = abs(event->flavours[leg]) == 6 ? 173 : 0;
        for (int mu = 1; mu < 4; mu++)
            p[mu] = leg < 2 ? 0 : 400 * next_uniform(seed) - 200;
        if (leg < 2) {
            event->fractions[leg] = abs(run.beams[leg]) == 11 ? 1 : next_uniform(seed);
            p[3] = (1 - 2 * leg) * event->fractions[leg] * run.beam_energies[leg];
        }
        p[0] = sqrt(mass * mass + p[1] * p[1] + p[2] * p[2] + p[3] * p[3]);
    }
    for (int v = 0; v < run.variations; v++)
        made->weights[n][v] = (event->is_counter_event ? -1e-5 : 1e-3) * next_uniform(seed);
}

void make_group(collider beams, int index, made_group *made) {
    uint64_t seed = (uint64_t)index;
    const int kind = index % 3;
    made->group = (dipolar_event_group){kind == 0 ? DIPOLAR_PART_BORN : DIPOLAR_PART_REAL,
                                        run_at(beams).variations, kind == 1 ? MOST_MEMBERS : 1, made->list};
    for (int n = 0; n < made->group.count; n++)
        make_event(beams, kind == 1 && n == 0, &seed, n, made);
}

void find_group(collider beams, int groups, const double *momenta, bool *seen, made_group *made) {
    enum { PX_OF_THIRD_LEG = 9 };
    int index = 0;
    do {
        assert_true(index < groups);
        make_group(beams, index++, made);
    } while (made->events[0].momenta[PX_OF_THIRD_LEG] != momenta[PX_OF_THIRD_LEG]);
    assert_false(seen[index - 1]);
    seen[index - 1] = true;
}

dipolar_status write_groups(dipolar_writer *writer, collider beams, int first, int end,
                            dipolar_error *error) {
    dipolar_status status = DIPOLAR_OK;
    for (int index = first; index < end && status == DIPOLAR_OK; index++) {
        made_group made;
        make_group(beams, index, &made);
        status = dipolar_writer_write(writer, &made.group, error);
    }
    return status;
}

void write_file(const char *path, dipolar_event_format format, bool gzip, collider beams, int groups) {
    const dipolar_run_results run = run_at(beams);
    const dipolar_writer_settings settings = {sizeof settings, format,      gzip,
                                              .overwrite = 1,  .run = &run, .pdf_id = PDF_ID};
    dipolar_writer *writer = NULL;
    assert_succeeds(dipolar_writer_open(path, &settings, &writer, &error));
    assert_succeeds(write_groups(writer, beams, 0, groups, &error));
    assert_succeeds(dipolar_writer_finish(writer, &run, &error));
    dipolar_writer_close(writer);
}
