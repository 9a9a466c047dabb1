#include "base/parallel.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <time.h>

#include "base/system.h"

typedef struct {
    fs_task task;
    void *shared;
    int64_t count;
    bool counts_progress;
    _Atomic int64_t next;
    fenv_t arithmetic; /* the caller's */

    pthread_mutex_t lock;
    pthread_cond_t thread_ended;
    int32_t running; /* threads other than the caller's */
} work_queue;

typedef struct {
    frailscan_context ctx;
    work_queue *queue;
    int32_t slot;
    pthread_t thread;
    bool started;
    frailscan_status status;
    int64_t failed_item;
} worker;

static int32_t default_threads(const frailscan_context *ctx)
{
    int32_t processors = fs_processor_count();
    return processors < ctx->processor_quota ? processors : ctx->processor_quota;
}

int32_t fs_thread_count(const frailscan_context *ctx, int64_t count)
{
    int64_t threads = ctx->threads > 0 ? ctx->threads : default_threads(ctx);
    threads = threads < count ? threads : count;
    return threads > 1 ? (int32_t)threads : 1;
}

typedef struct {
    frailscan_context *ctx;
    int32_t threads;
} thread_setting;

static void restore_threads(void *object)
{
    const thread_setting *earlier = object;
    earlier->ctx->threads = earlier->threads;
}

void fs_choose_threads(frailscan_context *ctx, fs_arena *arena, int32_t threads)
{
    thread_setting *earlier = FS_NEW(arena, thread_setting, 1);
    if (earlier != NULL) {
        *earlier = (thread_setting){ctx, ctx->threads};
        ctx->threads = threads;
        fs_arena_on_free(arena, restore_threads, earlier);
    }
}

static void worker_init(worker *self, const frailscan_context *parent, work_queue *queue,
                        int32_t slot)
{
    self->ctx.threads = 1;
    self->ctx.memory_limit = parent->memory_limit;
    self->ctx.vector_path = parent->vector_path;
    self->ctx.root = parent->root;
    self->ctx.depth = parent->depth + 1;
    self->ctx.on_calling_thread = parent->on_calling_thread && slot == 0;
    self->ctx.index = -1;
    self->queue = queue;
    self->slot = slot;
}

/* Items are taken in order and a taken item is finished, so the lowest that fails always runs. */
static void worker_run(worker *self)
{
    work_queue *queue = self->queue;
    for (int64_t item = queue->next++; item < queue->count; item = queue->next++) {
        self->status = fs_poll(&self->ctx);
        if (self->status == FRAILSCAN_OK) {
            self->status = queue->task(&self->ctx, queue->shared, self->slot, item);
        }
        if (self->status != FRAILSCAN_OK) {
            self->failed_item = item;
            queue->next = queue->count;
            return;
        }
        if (queue->counts_progress) {
            fs_advance(&self->ctx, 1);
        }
    }
}

static void count_running(work_queue *self, int32_t change)
{
    pthread_mutex_lock(&self->lock);
    self->running += change;
    pthread_cond_signal(&self->thread_ended);
    pthread_mutex_unlock(&self->lock);
}

/* On Windows a new thread does not inherit the precision and rounding of its maker. */
static void *thread_main(void *data)
{
    worker *self = data;
    fesetenv(&self->queue->arithmetic);
    worker_run(self);
    count_running(self->queue, -1);
    return NULL;
}

static void start_threads(worker *workers, int32_t count)
{
    for (worker *self = workers; self < workers + count; self++) {
        self->started = pthread_create(&self->thread, NULL, thread_main, self) == 0;
        count_running(self->queue, self->started);
    }
}

/* The threads inherit a full signal mask, so the host's handlers never run on them. Windows has no
 * masks, and runs handlers on a thread of their own. */
static void start_masked_threads(worker *workers, int32_t count)
{
#ifdef _WIN32
    start_threads(workers, count);
#else
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    start_threads(workers, count);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
#endif
}

/* Waits a twentieth of a second at most, and tells whether threads still run. */
static bool wait_briefly(work_queue *self)
{
    struct timespec until = {0};
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += 50000000;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_mutex_lock(&self->lock);
    if (self->running > 0) {
        /* NOLINTNEXTLINE(bugprone-spuriously-wake-up-functions,cert-con*): the caller loops */
        pthread_cond_timedwait(&self->thread_ended, &self->lock, &until);
    }
    bool still_running = self->running > 0;
    pthread_mutex_unlock(&self->lock);
    return still_running;
}

static void run_on_threads(worker *workers, int32_t count)
{
    fegetenv(&workers->queue->arithmetic);
    start_masked_threads(workers + 1, count - 1);
    worker_run(workers);
    /* The progress callback must still be able to cancel the others' last items. */
    while (wait_briefly(workers->queue)) {
        (void)fs_poll(&workers->ctx);
    }
    for (int32_t slot = 1; slot < count; slot++) {
        if (workers[slot].started) {
            pthread_join(workers[slot].thread, NULL);
        }
    }
}

static frailscan_status first_error(frailscan_context *ctx, const worker *workers, int32_t count)
{
    FS_TRY(fs_poll(ctx));
    const worker *first = NULL;
    for (const worker *self = workers; self < workers + count; self++) {
        if (self->status != FRAILSCAN_OK &&
            (first == NULL || self->failed_item < first->failed_item)) {
            first = self;
        }
    }
    return first == NULL ? FRAILSCAN_OK
                         : FS_FAIL(ctx, first->status, first->ctx.index, "%s", first->ctx.message);
}

static frailscan_status run_workers(frailscan_context *ctx, fs_arena *arena, work_queue *self,
                                    int32_t threads)
{
    worker alone = {0};
    worker *workers = threads > 1 ? FS_NEW(arena, worker, threads) : &alone;
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t slot = 0; slot < threads; slot++) {
        worker_init(&workers[slot], ctx, self, slot);
    }
    if (threads > 1) {
        run_on_threads(workers, threads);
    } else {
        worker_run(workers);
    }
    return first_error(ctx, workers, threads);
}

static frailscan_status run_queue(frailscan_context *ctx, work_queue self, int64_t most_threads)
{
    self.lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    self.thread_ended = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    fs_arena arena = {0};
    int32_t threads = most_threads > 1 ? fs_thread_count(ctx, most_threads) : 1;
    frailscan_status status = run_workers(ctx, &arena, &self, threads);
    fs_arena_free(&arena);
    pthread_cond_destroy(&self.thread_ended);
    pthread_mutex_destroy(&self.lock);
    return status;
}

frailscan_status fs_parallel_for(frailscan_context *ctx, const char *stage, int64_t count,
                                 fs_task task, void *shared)
{
    work_queue queue = {task, shared, count, .counts_progress = stage != NULL};
    FS_TRY(stage != NULL ? fs_progress(ctx, stage, 0, count) : FRAILSCAN_OK);
    FS_TRY(run_queue(ctx, queue, count));
    return stage != NULL ? fs_progress(ctx, stage, count, count) : FRAILSCAN_OK;
}

frailscan_status fs_parallel_for_at_most(frailscan_context *ctx, int32_t threads, int64_t count,
                                         fs_task task, void *shared)
{
    work_queue queue = {task, shared, count, .counts_progress = false};
    return run_queue(ctx, queue, threads < count ? threads : count);
}
