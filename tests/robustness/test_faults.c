/* Each call of each journey meets each fault in turn. It must give the right status and leak
 * nothing; and it must change nothing, so that the journey ends as it does when all goes well. */
#include "robustness/journeys.h"

static int64_t faults_survived(const journey *route, ordeal trial)
{
    journal calm = undergo(route->take, (ordeal){.threads = 1});
    journal rough = undergo(route->take, trial);
    ck_assert_msg(rough.digest == calm.digest, "%s gave other results", route->name);
    return rough.mishaps;
}

TEST_LOOP(each_allocation_may_fail, N_JOURNEYS)
{
    ordeal trial = {.fault = FAULT_ALLOCATION, .threads = 1};
    ck_assert_int_gt(faults_survived(&JOURNEYS[_i], trial), 0);
}

TEST_LOOP(allocations_may_fail_among_threads, N_JOURNEYS)
{
    ordeal trial = {.fault = FAULT_ALLOCATION, .sparse = true, .threads = 2};
    ck_assert_int_gt(faults_survived(&JOURNEYS[_i], trial), 0);
}

TEST_LOOP(each_allocation_of_cholmod_may_fail, N_JOURNEYS)
{
    ordeal trial = {.fault = FAULT_CHOLMOD, .threads = 1};
    ck_assert_int_ge(faults_survived(&JOURNEYS[_i], trial), JOURNEYS[_i].uses_cholmod);
}

TEST_LOOP(each_stage_may_be_cancelled, N_JOURNEYS)
{
    ordeal trial = {.fault = FAULT_CANCEL, .threads = 1};
    ck_assert_int_ge(faults_survived(&JOURNEYS[_i], trial), JOURNEYS[_i].is_long);
}

TEST_LOOP(a_stage_may_be_cancelled_midway, N_JOURNEYS)
{
    for (int threads = 1; threads <= 2; threads++) {
        ordeal trial = {.fault = FAULT_CANCEL_WITHIN, .sparse = true, .threads = threads};
        ck_assert_int_ge(faults_survived(&JOURNEYS[_i], trial), JOURNEYS[_i].is_long);
    }
}

TEST_LOOP(threads_that_do_not_start_change_no_result, N_JOURNEYS)
{
    int64_t failed_starts = 0;
    for (int first = 0; first < 2; first++) {
        ordeal trial = {.fault = FAULT_THREAD, .index = first, .threads = 3};
        failed_starts += faults_survived(&JOURNEYS[_i], trial);
    }
    ck_assert_int_ge(failed_starts, JOURNEYS[_i].is_long);
}

TEST(a_context_that_cannot_be_allocated_is_null)
{
    faults_begin(FAULT_ALLOCATION, 0);
    frailscan_context *other = frailscan_context_new();
    ck_assert(faults_end());
    ck_assert_ptr_null(other);
}
