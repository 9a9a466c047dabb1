/* Wrappers for the arguments of a STEP. Each gives the value that it wraps, unless the ordeal picks
 * a bad value, which the call must refuse, or an extreme one, which it may. */
#ifndef TESTS_ROBUSTNESS_ARGUMENTS_H
#define TESTS_ROBUSTNESS_ARGUMENTS_H

#include "robustness/ordeal.h"

/* ---- Pointers ---- */

#define NEEDED(pointer) (choose_value(#pointer, MUST_FAIL, 1, 0) ? NULL : (pointer))
#define CTX NEEDED(ctx)

/* An output that comes with others, and one that comes alone. */
#define OUT(pointer) (choose_value(#pointer, MUST_SUCCEED, 1, 0) ? NULL : (pointer))
#define SOLE_OUT(pointer) (choose_value(#pointer, MAY_FAIL, 1, 0) ? NULL : (pointer))

/* The place of a new handle: MADE(graph, &map) for a frailscan_graph. */
#define MADE(kind, place)                                                                          \
    (choose_value(#place, MUST_FAIL, 1, 0)                                                         \
         ? NULL                                                                                    \
         : (expect_handle(place, (void (*)(void *))frailscan_##kind##_free), (place)))

/* An argument with one extreme value, and one with none. */
#define OR(value, extreme) (choose_value(#value, MAY_FAIL, 0, 1) ? (extreme) : (value))
#define AS_IS(value) (choose_value(#value, MAY_FAIL, 0, 0), (value))

/* ---- Numbers ---- */

#define REAL(value) real_argument(#value, value)
#define SEED(value) OR(value, UINT64_MAX)
#define FLAG(value) OR(value, (value) ? 0 : INT32_MIN)

/* A number that may not be negative. */
#define NATURAL(value) natural_argument(#value, value, INT64_MAX)
#define NATURAL32(value) ((int32_t)natural_argument(#value, value, INT32_MAX))

/* The length of the arrays that follow; MATCHING if the handle fixes it. */
#define SIZE(n) size_argument(#n, n, false)
#define MATCHING(n) size_argument(#n, n, true)

/* One of 0 to count - 1. The other valid values of a CHOICE are its extremes. */
#define INDEX(value, count) index_argument(#value, value, count, INT64_MAX, false)
#define INDEX32(value, count) ((int32_t)index_argument(#value, value, count, INT32_MAX, false))
#define CHOICE(value, count) ((int32_t)index_argument(#value, value, count, INT32_MAX, true))

/* ---- Arrays ---- */

#define TEXT(text) text_argument(#text, text)
#define INTEGERS(values, n) integers_argument(#values, values, n)
#define REALS(values, n) reals_argument(#values, values, n, true)

/* An array that may be NULL, or hold NaN. */
#define ANY_REALS(values, n) reals_argument(#values, values, n, false)

double real_argument(const char *name, double value);
int64_t natural_argument(const char *name, int64_t value, int64_t largest);
int64_t size_argument(const char *name, int64_t n, bool must_match);
int64_t index_argument(const char *name, int64_t value, int count, int64_t largest, bool vary);
const char *text_argument(const char *name, const char *text);
const int32_t *integers_argument(const char *name, const int32_t *values, int64_t n);
const double *reals_argument(const char *name, const double *values, int64_t n, bool finite);

#endif
