#include "robustness/ordeal.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_HANDLES = 64, MAX_COPIES = 8, MAX_CALLS = 512, SPOIL_ONE_IN = 12 };
enum { MEMORY_LIMIT = 64 << 20 };

typedef struct {
    void *handle;
    void (*free_handle)(void *);
} owned_handle;

static struct {
    ordeal trial;
    journal log;
    uint64_t random;
    bool stopped;
    bool took_extreme;
    char history[400]; /* the spoiled arguments, for messages */
    owned_handle handles[MAX_HANDLES];
    int n_handles;
} trip;

static struct {
    const char *call;
    int64_t attempts;
    bool done;
} step;

static struct {
    int n_arguments;
    int64_t bad_values; /* that its arguments so far could take */
    bool spoiled;
    verdict expected;
    void *copies[MAX_COPIES];
    int n_copies;
    void *new_handle;
    void (*free_handle)(void *);
} attempt;

static const char *calls[MAX_CALLS];
static int n_calls;

/* ---- Arguments ---- */

int64_t choose_below(int64_t n)
{
    trip.random =
        trip.random * UINT64_C(0x5DEECE66D) + 11; /* POSIX's nrand48, which Windows lacks */
    return (int64_t)(trip.random >> 17 & INT32_MAX) % n;
}

/* 1 to `count` if `wanted` is among the next `count` numbers from `*next`, or else 0. */
static int turn_of(int64_t wanted, int64_t *next, int count)
{
    int64_t offset = wanted - *next;
    *next += count;
    return offset >= 0 && offset < count ? (int)offset + 1 : 0;
}

static int pick_value(int n_bad, int n_extreme)
{
    switch (trip.trial.arguments) {
    case ARGUMENTS_BAD:
        return turn_of(step.attempts, &attempt.bad_values, n_bad);
    case ARGUMENTS_EXTREME: {
        int turn = turn_of(trip.trial.index, &trip.log.extremes, n_extreme);
        return turn == 0 ? 0 : n_bad + turn;
    }
    case ARGUMENTS_RANDOM:
        if (step.attempts > 0 || choose_below(SPOIL_ONE_IN) > 0) {
            return 0;
        }
        return (int)choose_below(n_bad + n_extreme + 1);
    default:
        return 0;
    }
}

int choose_value(const char *argument, verdict on_bad, int n_bad, int n_extreme)
{
    attempt.n_arguments++;
    int choice = pick_value(n_bad, n_extreme);
    if (choice > 0) {
        /* Together, two bad values may be good: a size of 0 and a NULL array, say. */
        attempt.expected = choice > n_bad || attempt.spoiled ? MAY_FAIL : on_bad;
        attempt.spoiled = true;
        size_t used = strlen(trip.history);
        snprintf(trip.history + used, sizeof trip.history - used, " %s#%d", argument, choice);
    }
    return choice;
}

void *passing_copy(const void *source, size_t bytes)
{
    void *copy = malloc(bytes > 0 ? bytes : 1);
    if (copy == NULL || attempt.n_copies == MAX_COPIES) {
        abort();
    }
    attempt.copies[attempt.n_copies++] = copy;
    return bytes > 0 ? memcpy(copy, source, bytes) : copy;
}

/* ---- Handles ---- */

void expect_handle(void *place, void (*free_handle)(void *))
{
    memset(place, 0xff, sizeof(void *));
    attempt.new_handle = place;
    attempt.free_handle = free_handle;
}

static void free_handle_at(int i)
{
    faults_begin(FAULT_NONE, 0);
    trip.handles[i].free_handle(trip.handles[i].handle);
    faults_end();
    trip.handles[i] = trip.handles[--trip.n_handles];
}

void release(const void *handle)
{
    for (int i = 0; i < trip.n_handles; i++) {
        if (trip.handles[i].handle == handle) {
            free_handle_at(i);
            return;
        }
    }
}

/* ---- Steps ---- */

static void require(bool holds, const char *complaint, frailscan_status status)
{
    if (!holds) {
        ck_abort_msg("%s %s (attempt %d, spoiled:%s): %s \"%s\"", step.call, complaint,
                     (int)step.attempts, trip.history, frailscan_status_name(status),
                     frailscan_context_message(ctx));
    }
}

static int count_arguments(const char *call)
{
    int count = 1;
    for (int depth = 0; *call != '\0'; call++) {
        depth += (*call == '(') - (*call == ')');
        count += *call == ',' && depth == 1;
    }
    return count;
}

bool was_called(const char *function)
{
    size_t length = strlen(function);
    for (int i = 0; i < n_calls; i++) {
        if (strncmp(calls[i], function, length) == 0 && calls[i][length] == '(') {
            return true;
        }
    }
    return false;
}

void begin_step(const char *call)
{
    step.call = call;
    step.attempts = 0;
    step.done = trip.stopped;
    int i = 0;
    while (i < n_calls && calls[i] != call) {
        i++;
    }
    if (i == n_calls && n_calls < MAX_CALLS) {
        calls[n_calls++] = call;
    }
}

static int64_t chance_to_fail(void)
{
    if (trip.trial.fault == FAULT_THREAD) {
        return trip.trial.index;
    }
    return step.attempts + (trip.trial.sparse ? (int64_t)pow(1.15, (double)step.attempts) - 1 : 0);
}

bool begin_attempt(void)
{
    if (step.done) {
        return false;
    }
    memset(&attempt, 0, sizeof attempt);
    if (!trip.took_extreme) {
        trip.history[0] = '\0';
    }
    faults_begin(trip.trial.fault, chance_to_fail());
    return true;
}

static void check_outputs(frailscan_status status)
{
    require(attempt.n_arguments == count_arguments(step.call), "has a bare argument", status);
    bool no_context = attempt.spoiled && strstr(trip.history, " ctx#") != NULL;
    bool has_message = frailscan_context_message(ctx)[0] != '\0';
    require(no_context || has_message == (status != FRAILSCAN_OK), "left a wrong message", status);
    if (attempt.new_handle != NULL) {
        void *handle;
        memcpy(&handle, attempt.new_handle, sizeof handle);
        require((handle != NULL) == (status == FRAILSCAN_OK), "left a wrong handle", status);
        if (handle != NULL) {
            ck_assert_int_lt(trip.n_handles, MAX_HANDLES);
            trip.handles[trip.n_handles++] = (owned_handle){handle, attempt.free_handle};
        }
    }
}

static void judge_spoiled(frailscan_status status)
{
    bool failed = status != FRAILSCAN_OK;
    if (trip.trial.arguments == ARGUMENTS_BAD) {
        bool refused = status == FRAILSCAN_BAD_ARGUMENT || status == FRAILSCAN_BAD_DATA;
        require(attempt.expected != MUST_FAIL || refused, "was not refused", status);
        require(attempt.expected != MUST_SUCCEED || !failed, "failed", status);
        return;
    }
    trip.took_extreme |= !failed;
    trip.stopped = failed && trip.trial.arguments == ARGUMENTS_EXTREME;
    step.done = !failed || trip.stopped;
}

void end_attempt(frailscan_status status)
{
    fault_kind fault = trip.trial.fault;
    bool struck = faults_end();
    for (int i = 0; i < attempt.n_copies; i++) {
        free(attempt.copies[i]);
    }
    check_outputs(status);
    trip.log.mishaps += struck || attempt.spoiled;
    if (struck && fault != FAULT_THREAD) {
        bool cancels = fault == FAULT_CANCEL || fault == FAULT_CANCEL_WITHIN;
        require(status == (cancels ? FRAILSCAN_CANCELLED : FRAILSCAN_NO_MEMORY), "hid its fault",
                status);
    } else if (attempt.spoiled) {
        judge_spoiled(status);
    } else {
        require(status == FRAILSCAN_OK || trip.took_extreme, "failed", status);
        trip.stopped = status != FRAILSCAN_OK;
        step.done = true;
    }
    step.attempts++;
}

/* ---- Journeys ---- */

static void note_bytes(size_t n, const void *bytes)
{
    for (size_t i = 0; bytes != NULL && i < n; i++) {
        trip.log.digest = trip.log.digest * 1000003 + ((const unsigned char *)bytes)[i] + 1;
    }
}

void note(double value)
{
    note_bytes(sizeof value, &value);
}

void note_reals(int64_t n, const double *values)
{
    note_bytes(n * sizeof *values, values);
}

void note_integers(int64_t n, const int32_t *values)
{
    note_bytes(n * sizeof *values, values);
}

void note_text(const char *text)
{
    note_bytes(text == NULL ? 0 : strlen(text), text);
}

void expect_of_output(bool holds, const char *complaint)
{
    require(holds, complaint, FRAILSCAN_OK);
}

static void set_up_context(int32_t threads)
{
    OK(frailscan_context_set_threads(ctx, threads));
    OK(frailscan_context_set_memory_limit(ctx, MEMORY_LIMIT));
    OK(frailscan_context_set_progress(ctx, faults_progress, NULL));
}

journal undergo(void (*journey)(void), ordeal trial)
{
    memset(&trip, 0, sizeof trip);
    trip.trial = trial;
    uint64_t mixed = (trial.seed + trial.index + 1) * UINT64_C(0x9e3779b97f4a7c15);
    trip.random = mixed;

    set_up_context(trial.threads);
    int64_t blocks = faults_live_blocks();
    journey();
    while (trip.n_handles > 0) {
        free_handle_at((int)choose_below(trip.n_handles));
    }
    ck_assert_msg(faults_live_blocks() == blocks, "%d blocks leaked (spoiled:%s)",
                  (int)(faults_live_blocks() - blocks), trip.history);
    return trip.log;
}
