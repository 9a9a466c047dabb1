/* Ordeals: a journey is a series of calls of the public API, and an ordeal takes it while something
 * goes wrong. Each call is a STEP, with every argument wrapped as in arguments.h. */
#ifndef TESTS_ROBUSTNESS_ORDEAL_H
#define TESTS_ROBUSTNESS_ORDEAL_H

#include "robustness/faults.h"
#include "support/harness.h"

typedef enum {
    ARGUMENTS_GOOD,
    ARGUMENTS_BAD,     /* each call is first tried with each value that it must refuse */
    ARGUMENTS_EXTREME, /* one argument takes extreme value number `index` of the journey */
    ARGUMENTS_RANDOM   /* arguments take bad and extreme values at random */
} argument_mode;

typedef struct {
    /* Each call is first tried with each of its chances of this fault, which must make it fail.
     * FAULT_THREAD must not, so it strikes each call once, from its thread number `index`. */
    fault_kind fault;
    bool sparse; /* the later chances are tried ever more thinly, to save time */
    argument_mode arguments;
    int64_t index;
    uint64_t seed;
    int32_t threads;
} ordeal;

typedef struct {
    uint64_t digest;  /* of all that the journey noted */
    int64_t mishaps;  /* faults that struck, and calls with spoiled arguments */
    int64_t extremes; /* extreme values that its arguments could take */
} journal;

/* Fails the test if a call gives the wrong status, or if the journey leaks. */
journal undergo(void (*journey)(void), ordeal trial);

/* Whether any journey so far has called the function. */
bool was_called(const char *function);

/* ---- For journeys ---- */

/* Once an extreme value has led to an error, later steps do nothing. */
#define STEP(call)                                                                                 \
    for (begin_step(#call); begin_attempt();) {                                                    \
        end_attempt(call);                                                                         \
    }

void begin_step(const char *call);
bool begin_attempt(void);
void end_attempt(frailscan_status status);

/* Fails the test, naming the last step and the spoiled arguments, unless `holds`. */
void expect_of_output(bool holds, const char *complaint);

/* Adds outputs to the digest, which reads them all. */
void note(double value);
void note_reals(int64_t n, const double *values);
void note_integers(int64_t n, const int32_t *values);
void note_text(const char *text);

/* Frees a handle now. The others are freed when the journey ends, in a random order. */
void release(const void *handle);

/* ---- For arguments.c ---- */

typedef enum { MUST_FAIL, MUST_SUCCEED, MAY_FAIL } verdict;

/* Which value an argument takes: 0 for its own, then the `n_bad` that get the verdict, then the
 * `n_extreme` that the library may take or refuse. */
int choose_value(const char *argument, verdict on_bad, int n_bad, int n_extreme);

/* A number below `n`, from the ordeal's seed. */
int64_t choose_below(int64_t n);

/* A copy that is freed as the call returns, so the sanitizer sees any later use or any overrun. */
void *passing_copy(const void *source, size_t bytes);

/* The call puts a new handle at `place`. */
void expect_handle(void *place, void (*free_handle)(void *));

#endif
