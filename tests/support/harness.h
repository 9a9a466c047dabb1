/* A thin layer on Check: tests register themselves, and each gets a fresh context. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include <check.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "frailscan/frailscan.h"

extern frailscan_context *ctx;

/* Runs its body `count` times, with `_i` counting from 0. */
#define TEST_LOOP(name, count)                                                                     \
    static void name(int _i);                                                                      \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static const TTest test = {#name, name, __FILE__, __LINE__};                               \
        register_test(&test, count);                                                               \
    }                                                                                              \
    static void name(int _i CK_ATTRIBUTE_UNUSED)

#define TEST(name) TEST_LOOP(name, 1)

#define OK(call) expect_status(call, FRAILSCAN_OK, "", __FILE__, __LINE__)

/* The call fails with `status`, and its message holds `words`. */
#define FAILS(call, status, words) expect_status(call, status, words, __FILE__, __LINE__)

#define CLOSE(actual, expected, tolerance)                                                         \
    expect_close(actual, expected, tolerance, #actual, __FILE__, __LINE__)

/* Leaves the test, and says so, if the reference data are absent. */
#define NEEDS_REFERENCE_DATA()                                                                     \
    do {                                                                                           \
        if (!has_reference_data(__func__)) {                                                       \
            return;                                                                                \
        }                                                                                          \
    } while (0)

#define REFERENCE_DATA "../shared/data/"
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

void register_test(const TTest *test, int count);
void expect_status(frailscan_status actual, frailscan_status expected, const char *words,
                   const char *file, int line);
void expect_close(double actual, double expected, double tolerance, const char *name,
                  const char *file, int line);
bool has_reference_data(const char *test);

/* Zeroed memory that lasts until the test ends. */
#define NEW(type, count) ((type *)test_allocate(count, sizeof(type)))
void *test_allocate(int64_t count, size_t size);

/* Frees a handle of any kind when the test ends: KEEP(graph, map) for a frailscan_graph. */
#define KEEP(kind, handle) free_after_test((void (*)(void *))frailscan_##kind##_free, handle)
void *free_after_test(void (*release)(void *), void *handle);

#endif
