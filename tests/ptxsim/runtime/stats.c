// What is written when the process exits.
#include <unistd.h>

#include "runtime.h"

static void write_stats(FILE *file) {
    const char *separator = "";
    (void)fprintf(file, "{\n  \"device\": \"" DEVICE_NAME "\",\n  \"kernels\": [");
    for (Symbol *kernel = symbols; kernel; kernel = kernel->next) {
        if (!kernel->launches)
            continue;
        (void)fprintf(file, "%s\n    {\"name\": \"%s\", \"launches\": %lu, \"threads\": %lu", separator,
                      display_name(kernel), kernel->launches, kernel->threads);
        (void)fprintf(file, ", \"largest_launch\": %lu", kernel->largest_launch);
#define ADD_COUNTER(name) +kernel->counts.name // NOLINT(bugprone-macro-parentheses): a term of a sum
        (void)fprintf(file, ", \"instructions\": %lu", INSTRUCTION_COUNTERS(ADD_COUNTER));
#define WRITE_COUNTER(name) (void)fprintf(file, ", \"" #name "\": %lu", kernel->counts.name);
        THREAD_COUNTERS(WRITE_COUNTER)
        if (settings.warp_stats) {
            WARP_COUNTERS(WRITE_COUNTER)
        }
        (void)fputc('}', file);
        separator = ",";
    }
    (void)fprintf(file,
                  "\n  ],\n  \"bytes_copied\": {\"host_to_host\": %lu, \"host_to_device\": %lu, "
                  "\"device_to_host\": %lu, "
                  "\"device_to_device\": %lu}\n}\n",
                  bytes_copied[0], bytes_copied[1], bytes_copied[2], bytes_copied[3]);
}

__attribute__((destructor)) static void at_exit(void) {
    if (launches_pending && !sticky_error)
        report("%lu kernel launches never ran: nothing waited for them", launches_pending);
    const char *pattern = settings.stats;
    if (!pattern || !settings.devices)
        return; // the settings are unread if CUDA was never called
    char path[PATH_MAX];
    const char *pid = strstr(pattern, "%p");
    if (pid)
        (void)snprintf(path, sizeof path, "%.*s%d%s", (int)(pid - pattern), pattern, getpid(), pid + 2);
    FILE *file = fopen(pid ? path : pattern, "w");
    if (file)
        write_stats(file);
    if (!file || fclose(file))
        report("cannot write PTXSIM_STATS=%s", pattern);
}
