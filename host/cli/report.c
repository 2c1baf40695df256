#include "report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Kept from the first failed write, since later calls change errno. */
static int output_errno;

void report(const char *format, ...) {
    char line[4 * DIPOLAR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    /* Messages quote users' text, which must not break the line or steer a terminal. */
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    /* Keeps results and messages in order where both go to one place. */
    (void)output_is_intact();
    (void)fprintf(stderr, "dipolar: %s\n", line);
}

int exit_status_of(const dipolar_error *error) {
    const bool input_is_at_fault = error->status == DIPOLAR_ERROR_ARGUMENT ||
                                   error->status == DIPOLAR_ERROR_PROCESS ||
                                   error->status == DIPOLAR_ERROR_INPUT;
    return input_is_at_fault ? EXIT_BAD_INPUT : EXIT_FAILED;
}

int report_error(const dipolar_error *error) {
    report("%s", error->message);
    return exit_status_of(error);
}

int report_out_of_memory(void) {
    report("out of memory");
    return EXIT_FAILED;
}

static void write_to_stream(void *stream, const char *bytes, size_t count) {
    (void)fwrite(bytes, 1, count, stream);
}

json json_lines(FILE *stream) { return (json){.write = write_to_stream, .sink = stream, .ends_lines = true}; }

bool output_is_intact(void) {
    if (output_errno == 0 && (fflush(stdout) != 0 || ferror(stdout)))
        output_errno = errno ? errno : EIO;
    return output_errno == 0;
}

int finish_output(int status) {
    if (output_is_intact())
        return status;
    report("cannot write to standard output: %s", strerror(output_errno));
    return EXIT_FAILED;
}
