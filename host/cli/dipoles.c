/* dipolar dipoles: lists a plan. */
#include "dipoles.h"

#include "command.h"
#include "report.h"

void json_dipole(json *out, const dipolar_dipole *dipole) {
    dp_json_string(out, "kind", dipolar_kind_name(dipole->kind));
    dp_json_integer(out, "emitter", dipole->emitter);
    dp_json_integer(out, "emitted", dipole->emitted);
    dp_json_integer(out, "spectator", dipole->spectator);
    dp_json_string(out, "splitting", dipolar_splitting_name(dipole->splitting));
    dp_json_integers(out, "born", dipole->born->flavours, dipole->born->legs);
}

void print_dipole_heading(void) {
    printf("%5s  %-4s  %7s %7s %9s  %-12s", "#", "kind", "emitter", "emitted", "spectator", "splitting");
}

void print_dipole(int index, const dipolar_dipole *dipole) {
    printf("%5d  %-4s  %7d %7d %9d  %-12s", index, dipolar_kind_name(dipole->kind), dipole->emitter,
           dipole->emitted, dipole->spectator, dipolar_splitting_name(dipole->splitting));
}

static void json_plan(const dipolar_plan *plan) {
    const dipolar_process *process = dipolar_plan_process(plan);
    json out = json_lines(stdout);
    dp_json_begin_object(&out, NULL);
    dp_json_string(&out, "process", process->name);
    dp_json_integer(&out, "incoming", process->incoming);
    dp_json_integers(&out, "flavours", process->flavours, process->legs);
    dp_json_numbers(&out, "masses", process->masses, process->legs);
    dp_json_bool(&out, "has_real", dipolar_plan_has_real(plan));
    dp_json_bool(&out, "has_borns", dipolar_plan_has_borns(plan));
    dp_json_string(&out, "amplitudes", amplitudes_name(dipolar_plan_amplitudes(plan)));
    dp_json_begin_array(&out, "dipoles");
    for (int d = 0; d < dipolar_plan_dipole_count(plan); d++) {
        const dipolar_dipole *dipole = dipolar_plan_dipole(plan, d);
        dp_json_begin_object(&out, NULL);
        json_dipole(&out, dipole);
        dp_json_integer(&out, "born_emitter", dipole->born_emitter);
        dp_json_integer(&out, "born_spectator", dipole->born_spectator);
        dp_json_number(&out, "casimir", dipole->casimir);
        dp_json_number(&out, "symmetry", dipole->symmetry);
        dp_json_end_object(&out);
    }
    dp_json_end_array(&out);
    dp_json_end_object(&out);
}

static const char *amplitudes_of(const dipolar_plan *plan) {
    if (dipolar_plan_amplitudes(plan) == DIPOLAR_AMPLITUDES_RECURSION)
        return "the real and the Borns, by recursion";
    if (dipolar_plan_has_real(plan))
        return dipolar_plan_has_borns(plan) ? "the real and the Borns" : "the real, but not the Borns";
    return dipolar_plan_has_borns(plan) ? "the Borns, but not the real" : "none";
}

static void print_plan(const dipolar_plan *plan) {
    const dipolar_process *process = dipolar_plan_process(plan);
    const int dipoles = dipolar_plan_dipole_count(plan);
    printf("%-10s %s\n%-10s", "process", process->name, "masses");
    for (int leg = 0; leg < process->legs; leg++)
        printf(" %.10g", process->masses[leg]);
    printf("\n%-10s %s\n", "amplitudes", amplitudes_of(plan));
    if (dipolar_plan_shortfall(plan))
        printf("%-10s %s\n", "", dipolar_plan_shortfall(plan));
    printf("%-10s %d\n", "dipoles", dipoles);
    if (dipoles == 0)
        return;
    printf("\n");
    print_dipole_heading();
    printf("  Born\n");
    for (int d = 0; d < dipoles; d++) {
        const dipolar_dipole *dipole = dipolar_plan_dipole(plan, d);
        print_dipole(d, dipole);
        printf("  %s\n", dipole->born->name);
    }
}

static int run_dipoles(const invocation *call) {
    if (call->positional_count == 0) {
        report("dipoles needs a process, such as \"g g > t t~ g\"");
        return EXIT_BAD_INPUT;
    }
    dipolar_plan *plan = NULL;
    const int status = open_plan(&call->settings, call->positionals[0], &plan);
    if (status != EXIT_OK)
        return status;
    if (call->settings.json)
        json_plan(plan);
    else
        print_plan(plan);
    dipolar_plan_destroy(plan);
    return EXIT_OK;
}

const command dipoles_command = {
    .name = "dipoles",
    .summary = "list the dipoles of a real-emission process",
    .usage = "dipolar dipoles PROCESS [OPTIONS]",
    .description =
        "Lists the dipoles of PROCESS in the order in which eval prints them. A process is written as\n"
        "in MadGraph, with names or PDG codes. Legs count from 0, incoming first.",
    .example = "dipolar dipoles \"u g > t t~ u\"",
    .most_positionals = 1,
    .run = run_dipoles,
};
