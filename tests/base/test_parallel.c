#include <fenv.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/parallel.h"
#include "support/harness.h"

enum { ITEMS = 1000 };

static frailscan_status visit(frailscan_context *worker, void *shared, int32_t slot, int64_t index)
{
    (void)worker;
    (void)slot;
    ((int *)shared)[index]++;
    return FRAILSCAN_OK;
}

static frailscan_status fail_late(frailscan_context *worker, void *shared, int32_t slot,
                                  int64_t index)
{
    (void)shared;
    (void)slot;
    return index >= 500 ? FS_BAD_DATA(worker, index, "item %d", (int)index) : FRAILSCAN_OK;
}

TEST_LOOP(every_item_runs_once, 4)
{
    int *visits = NEW(int, ITEMS);
    OK(frailscan_context_set_threads(ctx, _i));
    OK(fs_parallel_for(ctx, "items", ITEMS, visit, visits));
    for (int i = 0; i < ITEMS; i++) {
        ck_assert_int_eq(visits[i], 1);
    }
}

TEST_LOOP(the_lowest_failure_is_reported, 4)
{
    OK(frailscan_context_set_threads(ctx, _i + 1));
    FAILS(fs_parallel_for(ctx, NULL, ITEMS, fail_late, NULL), FRAILSCAN_BAD_DATA, "item 500");
    ck_assert_int_eq(frailscan_context_index(ctx), 500);
}

TEST(a_cancel_stops_one_call)
{
    int *visits = NEW(int, ITEMS);
    frailscan_context_cancel(ctx);
    FAILS(fs_parallel_for(ctx, NULL, ITEMS, visit, visits), FRAILSCAN_CANCELLED, "cancelled");
    ck_assert_int_eq(visits[0], 0);
    OK(fs_parallel_for(ctx, NULL, ITEMS, visit, visits));
}

typedef struct {
    pthread_t thread;
    int64_t done;
} watcher;

static int32_t watch(void *user, const char *stage, int64_t done, int64_t total)
{
    watcher *self = user;
    ck_assert(pthread_equal(self->thread, pthread_self()));
    ck_assert_str_eq(stage, "items");
    ck_assert(done >= self->done && total == ITEMS);
    self->done = done;
    return 0;
}

TEST(progress_is_reported_on_the_calling_thread)
{
    watcher seen = {pthread_self(), 0};
    OK(frailscan_context_set_threads(ctx, 3));
    OK(frailscan_context_set_progress(ctx, watch, &seen));
    OK(fs_parallel_for(ctx, "items", ITEMS, visit, NEW(int, ITEMS)));
    ck_assert_int_eq(seen.done, ITEMS);
}

/* Each of two items waits for the other, so that two threads must take part. */
static frailscan_status check_rounding(frailscan_context *own, void *arrived, int32_t slot,
                                       int64_t item)
{
    (void)slot;
    atomic_fetch_add((atomic_int *)arrived, 1);
    while (atomic_load((atomic_int *)arrived) < 2) {
    }
    return fegetround() == FE_UPWARD ? FRAILSCAN_OK
                                     : FS_FAIL(own, FRAILSCAN_BAD_DATA, item, "another rounding");
}

TEST(every_thread_has_the_arithmetic_of_the_caller)
{
    atomic_int arrived = 0;
    OK(frailscan_context_set_threads(ctx, 2));
    fesetround(FE_UPWARD);
    frailscan_status status = fs_parallel_for(ctx, NULL, 2, check_rounding, &arrived);
    fesetround(FE_TONEAREST);
    OK(status);
}
