/* What a program that showers LHE files will not take of a job's events. */
#include "host/formats/writer/format.h"
#include "host/integrator/run/run.h"
#include "host/jobs/job.h"

/* Counter-events need no look: if the real's colour flow is unique, so is theirs. */
static const run_integral *find_untagged(const dipolar_run *run) {
    for (const run_integral *integral = run->integrals; integral < run->integrals + run->integral_count;
         integral++) {
        const flavour_list *channel = &integral->class->channels.channels[0].flavours;
        if (integral->can_pass && !dp_has_one_colour_flow(channel->codes, channel->legs))
            return integral;
    }
    return NULL;
}

static bool has_groups(const dipolar_run *run) {
    for (int n = 0; n < run->integral_count; n++)
        if (run->integrals[n].view.part == DIPOLAR_PART_REAL)
            return true;
    return false;
}

void dp_note_event_file(dipolar_job *job) {
    if (!job->card.event_file || job->card.writer.format != DIPOLAR_FORMAT_LHE)
        return;
    dipolar_run *run = job->run;
    if (has_groups(run))
        dp_note(
            &run->notes,
            "Pythia does not read event groups: it stops at the first <eventgroup> of the LHE file as if "
            "that "
            "had ended, and reports a wrong cross section. The real part is for analysis at fixed order; to "
            "shower, set parts=born");
    const run_integral *untagged = find_untagged(run);
    if (untagged)
        dp_note(&run->notes,
                "the LHE events of '%s' have no colour tags, which Dipolar writes only for one quark line "
                "with at most one gluon, or two gluons alone; Pythia rejects such events",
                untagged->view.name);
    dp_keep_notes(run);
}
