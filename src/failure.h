/* How the command's parts say what went wrong, and what the user should know. A function that can
 * fail takes a failure last, and returns false once it has filled it in. */
#ifndef SRC_FAILURE_H
#define SRC_FAILURE_H

#include "base/context.h"

#include <stdbool.h>
#include <stdio.h>

/* The values are the command's exit statuses. */
enum failure_kind {
    FAILURE_NONE = 0,
    FAILURE_DATA = 1,
    FAILURE_USAGE = 2,
    FAILURE_CANCELLED = 130
};

enum { FAILURE_MESSAGE_SIZE = 2048 };

/* Starts as {.log = stderr}. Messages have no prefix or newline, and are UTF-8 without control
 * characters, whatever text they quote. */
struct failure {
    enum failure_kind kind;
    char message[FAILURE_MESSAGE_SIZE];
    FILE *log;         /* where warnings are printed as they arise, or NULL */
    bool masks_counts; /* in the log, each number then reads # */
    int64_t n_warnings;
    char **warnings;
};

/* Frees the warnings. */
void failure_free(struct failure *failure);

FS_PRINTF(2, 3) void failure_warn(struct failure *failure, const char *format, ...);

FS_PRINTF(3, 4)
struct failure *failure_set(struct failure *failure, enum failure_kind kind, const char *format,
                            ...);

/* Lets the static analyser see that the two macros below are false. */
static inline bool failure_result(const struct failure *failure)
{
    (void)failure;
    return false;
}

/* As in `return fail_data(failure, "%s is empty", path);`. */
#define fail_data(failure, ...) failure_result(failure_set(failure, FAILURE_DATA, __VA_ARGS__))
#define fail_usage(failure, ...) failure_result(failure_set(failure, FAILURE_USAGE, __VA_ARGS__))

/* True if a library call succeeded. Otherwise takes the library's message: a bad argument is bad
 * usage, and any other status but a cancel is bad data. */
bool check_status(const frailscan_context *ctx, frailscan_status status, struct failure *failure);

/* Puts "`place`: " before the message, and returns false. */
bool failure_locate(struct failure *failure, const char *place);

#endif
