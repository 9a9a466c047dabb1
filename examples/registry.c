/* As in a registry's server: a worker thread scans while the main thread shows its progress and may
 * cancel it. The first job is far too long and is cancelled; the second runs to its end. The data
 * are simulated.
 *
 *     cc -pthread registry.c $(pkg-config --cflags --libs frailscan)
 */
#include <pthread.h>
#include <stdbool.h>

#include "example.h"

typedef struct {
    frailscan_context *ctx; /* the worker's own; only cancel may be called on it from outside */
    const frailscan_graph *graph;
    const frailscan_model *model;
    frailscan_options *options;
    frailscan_result *result;
    frailscan_status status;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t changed;
    char stage[64];
    int64_t done, total;
    bool finished;
} job;

/* Runs on the worker, so it only hands the news over. */
static int32_t on_progress(void *user, const char *stage, int64_t done, int64_t total)
{
    job *self = user;
    pthread_mutex_lock(&self->lock);
    snprintf(self->stage, sizeof self->stage, "%s", stage);
    self->done = done;
    self->total = total;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return 0;
}

static void *work(void *user)
{
    job *self = user;
    self->status =
        frailscan_scan(self->ctx, self->graph, self->model, self->options, &self->result);
    pthread_mutex_lock(&self->lock);
    self->finished = true;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

/* Shows progress until the job ends. It stands in for a user who gives up on seeing a long wait. */
static void watch(job *self)
{
    pthread_mutex_lock(&self->lock);
    while (!self->finished) {
        printf("  %s: %lld of %lld\n", self->stage, (long long)self->done, (long long)self->total);
        if (self->total - self->done > 100000) {
            frailscan_context_cancel(self->ctx);
        }
        pthread_cond_wait(&self->changed, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
}

static void run(const frailscan_graph *graph, const frailscan_model *model, int64_t replicates)
{
    frailscan_context *ctx = frailscan_context_new();
    job self = {.ctx = ctx,
                .graph = graph,
                .model = model,
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .changed = PTHREAD_COND_INITIALIZER,
                .stage = "starting"};
    check(ctx, frailscan_context_set_threads(ctx, 2));
    check(ctx, frailscan_context_set_progress(ctx, on_progress, &self));
    check(ctx, frailscan_options_new(ctx, &self.options));
    check(ctx, frailscan_options_set_replicates(ctx, self.options, replicates));

    pthread_t worker;
    if (pthread_create(&worker, NULL, work, &self) != 0) {
        fputs("cannot start a thread\n", stderr);
        exit(EXIT_FAILURE);
    }
    watch(&self);
    pthread_join(worker, NULL);

    if (self.status == FRAILSCAN_CANCELLED) {
        puts("cancelled");
    } else {
        check(ctx, self.status);
        print_cluster(ctx, self.result);
    }
    frailscan_result_free(self.result);
    frailscan_options_free(self.options);
    frailscan_context_free(ctx);
}

int main(void)
{
    frailscan_context *ctx = frailscan_context_new();
    frailscan_graph *graph = grid(ctx);
    frailscan_survival *patients = simulated_patients(ctx, graph);
    frailscan_model *model;
    check(ctx, frailscan_frailty_new(ctx, patients, FRAILSCAN_FRAILTY_CAR, &model));

    run(graph, model, 999999);
    run(graph, model, 99);

    frailscan_model_free(model);
    frailscan_survival_free(patients);
    frailscan_graph_free(graph);
    frailscan_context_free(ctx);
    return 0;
}
