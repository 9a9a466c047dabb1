#include "support/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/arena.h"

enum { TIMEOUT_SECONDS = 600 };

frailscan_context *ctx;
static fs_arena arena;
static Suite *suite;

static void set_up(void)
{
    ctx = frailscan_context_new();
    ck_assert_ptr_nonnull(ctx);
}

static void tear_down(void)
{
    fs_arena_free(&arena);
    frailscan_context_free(ctx);
}

/* A case for each test lets CK_RUN_CASE=name pick one. */
void register_test(const TTest *test, int count)
{
    if (suite == NULL) {
        suite = suite_create(test->file);
    }
    TCase *test_case = tcase_create(test->name);
    tcase_add_checked_fixture(test_case, set_up, tear_down);
    tcase_set_timeout(test_case, TIMEOUT_SECONDS);
    tcase_add_loop_test(test_case, test, 0, count);
    suite_add_tcase(suite, test_case);
}

void expect_status(frailscan_status actual, frailscan_status expected, const char *words,
                   const char *file, int line)
{
    const char *message = frailscan_context_message(ctx);
    if (actual != expected || strstr(message, words) == NULL) {
        ck_abort_msg("%s:%d: expected %s \"%s\", got %s \"%s\"", file, line,
                     frailscan_status_name(expected), words, frailscan_status_name(actual),
                     message);
    }
}

void expect_close(double actual, double expected, double tolerance, const char *name,
                  const char *file, int line)
{
    if (actual != expected && !(fabs(actual - expected) <= tolerance)) {
        ck_abort_msg("%s:%d: %s is %.12g, not within %g of %.12g", file, line, name, actual,
                     tolerance, expected);
    }
}

bool has_reference_data(const char *test)
{
    if (access(REFERENCE_DATA "README.md", R_OK) == 0) {
        return true;
    }
    printf("SKIPPED %s: " REFERENCE_DATA " is absent\n", test);
    fflush(stdout);
    return false;
}

void *test_allocate(int64_t count, size_t size)
{
    void *memory = fs_allocate(&arena, count, size);
    if (memory == NULL) {
        ck_abort_msg("the test is out of memory");
    }
    return memory;
}

void *free_after_test(void (*release)(void *), void *handle)
{
    fs_arena_on_free(&arena, release, handle);
    return handle;
}

int main(void)
{
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
