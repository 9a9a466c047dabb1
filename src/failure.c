#include "failure.h"

#include "alloc.h"
#include "utf8.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Messages quote users' files, which must not be able to drive the terminal. */
static void make_printable(char *text)
{
    const char *end = text + strlen(text);
    while (text < end) {
        size_t length = utf8_character_length(text, end);
        unsigned char first = (unsigned char)text[0];
        bool control = first < ' ' || first == 0x7f ||
                       (length == 2 && first == 0xc2 && (unsigned char)text[1] < 0xa0);
        if (length == 0 || control) {
            length = length == 0 ? 1 : length;
            memset(text, '?', length);
        }
        text += length;
    }
}

void failure_free(struct failure *failure)
{
    for (int64_t i = 0; i < failure->n_warnings; i++) {
        free(failure->warnings[i]);
    }
    free(failure->warnings);
    failure->warnings = NULL;
    failure->n_warnings = 0;
}

/* The digits of a name, such as stage2, stay. Words can tell a count of 1 too. */
static void write_masked(FILE *out, const char *text)
{
    static const char lone[] = "the only row";
    for (bool in_name = false; *text != '\0';) {
        if (strncmp(text, lone, strlen(lone)) == 0) {
            fputs("one of the few rows", out);
            text += strlen(lone);
        } else if (isdigit((unsigned char)*text) && !in_name) {
            fputc('#', out);
            text += strspn(text, "0123456789");
            if (strncmp(text, " row,", strlen(" row,")) == 0) {
                fputs(" rows", out);
                text += strlen(" row");
            }
        } else {
            in_name = isalnum((unsigned char)*text) || *text == '_';
            fputc(*text++, out);
        }
    }
}

static void log_warning(const struct failure *failure, const char *message)
{
    fputs("frailscan: warning: ", failure->log);
    if (failure->masks_counts) {
        write_masked(failure->log, message);
    } else {
        fputs(message, failure->log);
    }
    fputc('\n', failure->log);
    fflush(failure->log);
}

void failure_warn(struct failure *failure, const char *format, ...)
{
    char message[FAILURE_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    make_printable(message);

    failure->warnings = make_room(failure->warnings, failure->n_warnings, sizeof(char *));
    failure->warnings[failure->n_warnings++] = copy_string(message);
    if (failure->log != NULL) {
        log_warning(failure, message);
    }
}

struct failure *failure_set(struct failure *failure, enum failure_kind kind, const char *format,
                            ...)
{
    char message[FAILURE_MESSAGE_SIZE]; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    make_printable(message);

    memcpy(failure->message, message, strlen(message) + 1);
    failure->kind = kind;
    return failure;
}

bool check_status(const frailscan_context *ctx, frailscan_status status, struct failure *failure)
{
    if (status == FRAILSCAN_OK) {
        return true;
    }
    enum failure_kind kind = FAILURE_DATA;
    if (status == FRAILSCAN_BAD_ARGUMENT) {
        kind = FAILURE_USAGE;
    } else if (status == FRAILSCAN_CANCELLED) {
        kind = FAILURE_CANCELLED;
    }
    const char *message = frailscan_context_message(ctx);
    failure_set(failure, kind, "%s", message[0] != '\0' ? message : frailscan_status_name(status));
    return false;
}

bool failure_locate(struct failure *failure, const char *place)
{
    failure_set(failure, failure->kind, "%s: %s", place, failure->message);
    return false;
}
