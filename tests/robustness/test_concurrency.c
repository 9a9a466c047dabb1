/* What a host may do around the library: share handles between threads, cancel from one, and fork.
 * `make test-threads` runs this under the thread sanitizer. */
#include <pthread.h>
#include <semaphore.h>

#include "support/fixtures.h"

enum { N_MODELS = 12, HOSTS = 3, REPLICATES = 35 };

static frailscan_design *design_on(const frailscan_graph *graph, frailscan_design_kind kind)
{
    static const int32_t cluster[] = {0, 1, 4};
    frailscan_design *design;
    OK(frailscan_design_new(ctx, graph, kind, &design));
    OK(frailscan_design_set_cluster(ctx, design, COUNT(cluster), cluster, 1));
    OK(frailscan_design_set_frailty(ctx, design, 0.5, 0.1));
    OK(frailscan_design_add_covariate(ctx, design, "age", FRAILSCAN_COVARIATE_NORMAL, 0.3));
    return KEEP(design, design);
}

static frailscan_areal *areal_on(const frailscan_graph *graph, frailscan_design_kind kind)
{
    frailscan_areal *areal;
    OK(frailscan_design_draw_areal(ctx, design_on(graph, kind), 1, 0, &areal));
    return KEEP(areal, areal);
}

/* The frailty model comes first. */
static frailscan_model **every_model(const frailscan_graph *graph)
{
    frailscan_survival *patients;
    frailscan_weights *weights;
    OK(frailscan_design_draw_survival(ctx, design_on(graph, FRAILSCAN_DESIGN_SURVIVAL), 1, 0,
                                      &patients));
    OK(frailscan_weights_new_contiguity(ctx, graph, &weights));
    KEEP(survival, patients);
    KEEP(weights, weights);
    frailscan_areal *values = areal_on(graph, FRAILSCAN_DESIGN_GAUSSIAN);

    frailscan_model **models = NEW(frailscan_model *, N_MODELS);
    OK(frailscan_frailty_new(ctx, patients, FRAILSCAN_FRAILTY_CAR, &models[0]));
    OK(frailscan_exponential_new(ctx, patients, &models[1]));
    OK(frailscan_weibull_new(ctx, patients, &models[2]));
    OK(frailscan_log_weibull_new(ctx, patients, &models[3]));
    OK(frailscan_generalized_new(ctx, patients, 2, 1, 1, &models[4]));
    OK(frailscan_cox_new(ctx, patients, &models[5]));
    OK(frailscan_gaussian_new(ctx, values, &models[6]));
    OK(frailscan_distribution_free_new(ctx, values, &models[7]));
    OK(frailscan_sar_new(ctx, values, weights, &models[8]));
    OK(frailscan_sar_distribution_free_new(ctx, values, weights, &models[9]));
    OK(frailscan_poisson_new(ctx, areal_on(graph, FRAILSCAN_DESIGN_POISSON), &models[10]));
    OK(frailscan_bernoulli_new(ctx, areal_on(graph, FRAILSCAN_DESIGN_BERNOULLI), &models[11]));
    for (int i = 0; i < N_MODELS; i++) {
        KEEP(model, models[i]);
    }
    return models;
}

/* One of the host's threads: a scan, or a study if there is a design. */
typedef struct {
    const frailscan_graph *graph;
    const frailscan_model *model;
    const frailscan_options *options;
    const frailscan_design *design;
    frailscan_context *ctx;
    pthread_t thread;
    frailscan_status status;
    frailscan_result *result;
    frailscan_study *study;
} job;

static job new_job(int model, int64_t replicates)
{
    job self = {.graph = grid_map(4, 3, 0.2, 1), .options = options_with(replicates)};
    self.model = every_model(self.graph)[model];
    return self;
}

static void give_context(job *self)
{
    self->ctx = KEEP(context, frailscan_context_new());
    OK(frailscan_context_set_threads(self->ctx, 2));
}

static void *run_job(void *argument)
{
    job *self = argument;
    self->status = self->design != NULL ? frailscan_study_run(self->ctx, self->study, self->design,
                                                              self->model, self->options, 0, 4)
                                        : frailscan_scan(self->ctx, self->graph, self->model,
                                                         self->options, &self->result);
    return NULL;
}

static void run_together(job *jobs)
{
    for (int i = 0; i < HOSTS; i++) {
        give_context(&jobs[i]);
        ck_assert_int_eq(pthread_create(&jobs[i].thread, NULL, run_job, &jobs[i]), 0);
    }
    for (int i = 0; i < HOSTS; i++) {
        ck_assert_int_eq(pthread_join(jobs[i].thread, NULL), 0);
        ck_assert_int_eq(jobs[i].status, FRAILSCAN_OK);
    }
}

/* The threads go first, so that anything filled in on first use would be raced for. */
TEST_LOOP(scans_share_a_graph_a_model_and_options, N_MODELS)
{
    job shared = new_job(_i, REPLICATES);
    job jobs[HOSTS] = {shared, shared, shared};
    run_together(jobs);
    frailscan_result *alone = run_scan(shared.graph, shared.model, shared.options);
    for (int i = 0; i < HOSTS; i++) {
        expect_same_result(KEEP(result, jobs[i].result), alone);
    }
}

TEST_LOOP(studies_share_a_design_and_a_model, 2)
{
    job shared = new_job(_i, 3);
    shared.design = design_on(shared.graph, FRAILSCAN_DESIGN_SURVIVAL);
    job jobs[HOSTS] = {shared, shared, shared};
    for (int i = 0; i < HOSTS; i++) {
        OK(frailscan_study_new(ctx, &jobs[i].study));
        KEEP(study, jobs[i].study);
    }
    run_together(jobs);
    for (int i = 1; i < HOSTS; i++) {
        int64_t rows, columns;
        const double *first, *other;
        OK(frailscan_study_table(ctx, jobs[0].study, &rows, &columns, &first));
        OK(frailscan_study_table(ctx, jobs[i].study, NULL, NULL, &other));
        ck_assert_int_eq(rows, 4);
        ck_assert_mem_eq(first, other, rows * columns * sizeof(double));
    }
}

static int32_t post_in_replicates(void *semaphore, const char *stage, int64_t done, int64_t total)
{
    (void)stage, (void)done;
    if (total > REPLICATES * 100) {
        sem_post(semaphore);
    }
    return 0;
}

TEST(another_thread_cancels_a_scan_and_the_context_serves_again)
{
    sem_t under_way;
    ck_assert_int_eq(sem_init(&under_way, 0, 0), 0);
    job endless = new_job(0, 1000000);
    give_context(&endless);
    OK(frailscan_context_set_progress(endless.ctx, post_in_replicates, &under_way));
    ck_assert_int_eq(pthread_create(&endless.thread, NULL, run_job, &endless), 0);
    sem_wait(&under_way);
    frailscan_context_cancel(endless.ctx);
    ck_assert_int_eq(pthread_join(endless.thread, NULL), 0);
    ck_assert_int_eq(endless.status, FRAILSCAN_CANCELLED);
    ck_assert_ptr_null(endless.result);

    endless.options = options_with(3);
    run_job(&endless);
    ck_assert_int_eq(endless.status, FRAILSCAN_OK);
    KEEP(result, endless.result);
    sem_destroy(&under_way);
}

#ifndef _WIN32

#include <sys/wait.h>
#include <unistd.h>

TEST_LOOP(a_forked_child_scans_as_its_parent_did, N_MODELS)
{
    job work = new_job(_i, REPLICATES);
    OK(frailscan_context_set_threads(ctx, 2));
    frailscan_result *parents = run_scan(work.graph, work.model, work.options);
    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        expect_same_result(run_scan(work.graph, work.model, work.options), parents);
        _exit(0);
    }
    int status;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

#endif
