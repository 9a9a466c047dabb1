/* The inside of a context: errors, warnings, progress and cancel. */
#ifndef FS_BASE_CONTEXT_H
#define FS_BASE_CONTEXT_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "frailscan/context.h"

typedef enum { FS_PORTABLE, FS_AVX2, FS_AVX512 } fs_vector_path;

enum { FS_MESSAGE_SIZE = 1024, FS_MAX_WARNINGS = 64 };

/* Their room comes with the context, so that to warn cannot fail. */
typedef struct {
    int32_t count;
    char texts[FS_MAX_WARNINGS][FS_MESSAGE_SIZE];
} fs_warnings;

struct frailscan_context {
    int32_t threads; /* 0 for all */
    int32_t processor_quota;
    int64_t memory_limit;
    fs_vector_path vector_path; /* the widest that the processor has; tests lower it */

    frailscan_context *root; /* the caller's context, if this one is a worker's; else itself */
    int32_t depth;           /* the parallel loops between the two */
    bool on_calling_thread;
    atomic_bool cancel;
    bool job_has_ended; /* of an analysis, so a cancel since then came too late for it */

    frailscan_progress_fn progress;
    void *user;
    const char *stage;
    _Atomic int64_t done;
    int64_t total;
    double last_report; /* seconds */

    int64_t index;
    char message[FS_MESSAGE_SIZE];
    fs_warnings *warnings; /* NULL in a worker's context */
};

/* Returns from the calling function if `call` fails. Arenas make that safe. */
#define FS_TRY(call)                                                                               \
    do {                                                                                           \
        frailscan_status fs_tried = (call);                                                        \
        if (fs_tried != FRAILSCAN_OK) {                                                            \
            return fs_tried;                                                                       \
        }                                                                                          \
    } while (0)

/* Opens every public function that can fail: checks the context and clears its last error. */
#define FS_ENTER(ctx)                                                                              \
    do {                                                                                           \
        if ((ctx) == NULL) {                                                                       \
            return FRAILSCAN_BAD_ARGUMENT;                                                         \
        }                                                                                          \
        fs_clear_error(ctx);                                                                       \
    } while (0)

/* Refuses a NULL argument by name. */
#define FS_NEED(ctx, pointer)                                                                      \
    do {                                                                                           \
        if ((pointer) == NULL) {                                                                   \
            return FS_BAD_ARGUMENT(ctx, "%s is NULL", #pointer);                                   \
        }                                                                                          \
    } while (0)

/* Opens a constructor instead of FS_ENTER: the new handle is NULL on every failure. */
#define FS_ENTER_NEW(ctx, handle)                                                                  \
    do {                                                                                           \
        FS_GIVE(handle, NULL);                                                                     \
        FS_ENTER(ctx);                                                                             \
        FS_NEED(ctx, handle);                                                                      \
    } while (0)

/* Has a format checked. To MinGW's GCC, "printf" means the formats of Microsoft's old runtime. */
#if defined(__MINGW32__) && !defined(__clang__)
#define FS_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define FS_PRINTF(text, first) __attribute__((format(printf, text, first)))
#endif

/* Sets an output that the caller may have declined. */
#define FS_GIVE(output, value) ((output) != NULL ? (void)(*(output) = (value)) : (void)0)

/* These record an error and evaluate to its status, in plain sight of the static analyser. */
#define FS_FAIL(ctx, status, index, ...) (fs_set_error(ctx, index, __VA_ARGS__), (status))
#define FS_BAD_ARGUMENT(ctx, ...) FS_FAIL(ctx, FRAILSCAN_BAD_ARGUMENT, -1, __VA_ARGS__)
#define FS_BAD_DATA(ctx, index, ...) FS_FAIL(ctx, FRAILSCAN_BAD_DATA, index, __VA_ARGS__)
#define FS_NO_MEMORY(ctx) FS_FAIL(ctx, FRAILSCAN_NO_MEMORY, -1, "out of memory")

FS_PRINTF(3, 4) void fs_set_error(frailscan_context *ctx, int64_t index, const char *format, ...);
void fs_clear_error(frailscan_context *ctx);

/* Adds a warning, with settings and units in backquotes as frailscan/context.h describes. A
 * worker's is dropped: it would speak of a replicate, and in an order that depends on the threads.
 */
FS_PRINTF(2, 3) void fs_warn(frailscan_context *ctx, const char *format, ...);

/* Announces a stage, then polls. In a worker's context it only polls. */
frailscan_status fs_progress(frailscan_context *ctx, const char *stage, int64_t done,
                             int64_t total);

/* Counts work towards the current stage, from a task of the caller's own parallel loop. */
void fs_advance(frailscan_context *worker, int64_t done);

/* Fails if the call was cancelled, and lets the progress callback run. Call it a few times a second
 * from any long loop, on any thread; it costs about 30 ns. */
frailscan_status fs_poll(frailscan_context *ctx);

/* Refuses a job of `bytes` that is past the memory limit. `mend` says what would shrink it, if
 * anything would. */
frailscan_status fs_check_budget(frailscan_context *ctx, double bytes, const char *mend);

#endif
