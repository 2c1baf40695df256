/* Lists of particles: checking them, and describing them to the kernels. */
#ifndef DIPOLAR_HOST_MODEL_PROCESS_H
#define DIPOLAR_HOST_MODEL_PROCESS_H

#include "dipolar/plan.h"
#include "host/model/particles.h"
#include "kernels/base/event/tables.h"

typedef struct flavour_list {
    int legs;
    int incoming;
    int codes[MAX_LEGS];
} flavour_list;

/* A dipolar_process and what it points to, so it must not be moved. */
typedef struct owned_process {
    dipolar_process view;
    flavour_list flavours;
    int colours[MAX_LEGS];
    double masses[MAX_LEGS];
    char name[MAX_LEGS * DIPOLAR_LABEL_SIZE + 4];
} owned_process;

dipolar_status dp_flavours_from_codes(int legs, int incoming, const int *codes, flavour_list *flavours,
                                      dipolar_error *error);

void dp_process_init(owned_process *process, const flavour_list *flavours, const dipolar_options *options);

/* Refuses a process that the method does not cover. */
dipolar_status dp_process_check(const dipolar_process *process, dipolar_error *error);

/* Whether the charges are all known, and differ between the incoming and the outgoing legs. */
bool dp_violates_charge(int legs, int incoming, const int *codes);

/* S, the number of permutations of identical final particles. */
double dp_identical_particles(const dipolar_process *process);

leg_table dp_leg_table(const dipolar_process *process, const dipolar_options *options);

#endif
