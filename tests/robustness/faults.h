/* Makes the library's allocations, CHOLMOD's allocations and the start of threads fail on demand.
 * The first and last need the linker's --wrap, which mk/robustness.mk asks for. */
#ifndef TESTS_ROBUSTNESS_FAULTS_H
#define TESTS_ROBUSTNESS_FAULTS_H

#include <stdbool.h>
#include <stdint.h>

#include "frailscan/context.h"

typedef enum {
    FAULT_NONE,
    FAULT_ALLOCATION,
    FAULT_CHOLMOD,
    FAULT_THREAD, /* that thread, and every later one */
    FAULT_CANCEL, /* from the progress callback, as a stage begins or ends: the clock stands still
                   */
    FAULT_CANCEL_WITHIN /* at any point where the library polls: the clock leaps */
} fault_kind;

/* Until faults_end, counts blocks, and fails chance number `index` of that kind. Check's assertions
 * allocate and free, so none may run between the two. */
void faults_begin(fault_kind kind, int64_t index);

/* Whether the chance came. */
bool faults_end(void);

/* Blocks of the library and of CHOLMOD that were allocated and not freed. */
int64_t faults_live_blocks(void);

/* The progress callback that cancels. */
int32_t faults_progress(void *user, const char *stage, int64_t done, int64_t total);

#endif
