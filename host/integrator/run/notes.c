#include "host/integrator/run/notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "host/base/error.h"

void dp_add_note(note_list *notes, const char *text) {
    if (notes->count == MOST_NOTES)
        return;
    dipolar_error *next = &notes->room[notes->count];
    dp_describe(next, DIPOLAR_OK, "%s", notes->count + 1 < MOST_NOTES ? text : "further notes are left out");
    for (int n = 0; n < notes->count; n++)
        if (strcmp(notes->texts[n], next->message) == 0)
            return;
    notes->texts[notes->count++] = next->message;
}

void dp_note(note_list *notes, const char *format, ...) {
    char text[DIPOLAR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    dp_add_note(notes, text);
}
