/* Running studies. */
#include "base/context.h"
#include "data/survival.h"
#include "scan/options.h"
#include "support/designs.h"

enum { UNITS = 20, COLUMNS = 8, DATA_SETS = 12, SEED = 5 };

static const int32_t CLUSTER[] = {0, 1, 5, 6};
static const int32_t FAKE_CLUSTER[] = {13, 14, 18, 19};

typedef struct {
    frailscan_graph *map;
    frailscan_design_kind kind;
    bool models_frailty;
    double sizes[UNITS];
    frailscan_design *design;
    frailscan_options *options;
} scenario;

static scenario new_scenario(frailscan_design_kind kind)
{
    scenario self = {.map = grid_map(5, 4, 0.2, 1), .kind = kind, .options = options_with(39)};
    self.design = new_design(self.map, kind);
    for (int k = 0; k < UNITS; k++) {
        double scale = kind == FRAILSCAN_DESIGN_POISSON ? 1e4 : 2;
        self.sizes[k] = kind == FRAILSCAN_DESIGN_GAUSSIAN ? 1 : scale * (1 + k % 7);
    }
    if (kind != FRAILSCAN_DESIGN_GAUSSIAN) {
        OK(frailscan_design_set_sizes(ctx, self.design, UNITS, self.sizes));
    }
    if (kind != FRAILSCAN_DESIGN_SURVIVAL) {
        OK(frailscan_design_set_fake_cluster(ctx, self.design, 4, FAKE_CLUSTER, 1,
                                             FRAILSCAN_ADJUST_MEAN));
    }
    OK(frailscan_design_set_cluster(ctx, self.design, 4, CLUSTER, 1));
    OK(frailscan_design_set_frailty(ctx, self.design, 0.4, 0.2));
    OK(frailscan_options_set_seed(ctx, self.options, SEED));
    return self;
}

/* One for each kind of design, and last the frailty scan. */
static scenario nth_scenario(int n)
{
    scenario self = new_scenario(n % 4);
    self.models_frailty = n == 4;
    return self;
}

/* A model that suits the design, on one of its data sets. */
static frailscan_model *model_of(const scenario *self, int64_t index)
{
    frailscan_model *model = NULL;
    if (self->models_frailty) {
        OK(frailscan_frailty_new(ctx, draw_patients(self->design, SEED, index),
                                 FRAILSCAN_FRAILTY_CAR, &model));
    } else if (self->kind == FRAILSCAN_DESIGN_SURVIVAL) {
        OK(frailscan_exponential_new(ctx, draw_patients(self->design, SEED, index), &model));
    } else if (self->kind == FRAILSCAN_DESIGN_GAUSSIAN) {
        frailscan_weights *weights = NULL;
        OK(frailscan_weights_new_contiguity(ctx, self->map, &weights));
        OK(frailscan_sar_new(ctx, draw_areal(self->design, SEED, index), KEEP(weights, weights),
                             &model));
    } else if (self->kind == FRAILSCAN_DESIGN_POISSON) {
        OK(frailscan_poisson_new(ctx, draw_areal(self->design, SEED, index), &model));
    } else {
        OK(frailscan_bernoulli_new(ctx, draw_areal(self->design, SEED, index), &model));
    }
    return KEEP(model, model);
}

static frailscan_status run(const scenario *self, frailscan_study *study, int64_t first,
                            int64_t count)
{
    return frailscan_study_run(ctx, study, self->design, model_of(self, 99), self->options, first,
                               count);
}

static const double *table_of(const frailscan_study *study, int64_t expected_rows)
{
    int64_t n_rows = 0;
    const double *table = NULL;
    OK(frailscan_study_table(ctx, study, &n_rows, NULL, &table));
    ck_assert_int_eq(n_rows, expected_rows);
    return table;
}

static frailscan_result *plain_scan(const scenario *self, int64_t index)
{
    fs_stream stream;
    fs_stream_start(&stream, ctx, SEED, FS_STREAM_STUDY, 0, index);
    frailscan_options options = *self->options;
    options.seed = (uint64_t)fs_random_word(&stream) << 32;
    options.seed += fs_random_word(&stream);
    return run_scan(self->map, model_of(self, index), &options);
}

/* The size of the units that are in both lists. */
static double common_size(const scenario *self, int64_t n_a, const int32_t *a, int64_t n_b,
                          const int32_t *b)
{
    double size = 0;
    for (int64_t pair = 0; pair < n_a * n_b; pair++) {
        size += a[pair / n_b] == b[pair % n_b] ? self->sizes[a[pair / n_b]] : 0;
    }
    return size;
}

static void expect_row(const scenario *self, const frailscan_result *result, const double *row)
{
    int64_t n = 0;
    const int32_t *units = NULL;
    OK(frailscan_result_cluster(ctx, result, 0, &n, &units, NULL));
    double all = 0;
    for (int k = 0; k < UNITS; k++) {
        all += self->sizes[k];
    }
    double found = common_size(self, n, units, n, units);
    double planted = common_size(self, 4, CLUSTER, 4, CLUSTER);
    double hit = common_size(self, n, units, 4, CLUSTER);
    double fake = common_size(self, n, units, 4, FAKE_CLUSTER) /
                  common_size(self, 4, FAKE_CLUSTER, 4, FAKE_CLUSTER);
    const double expected[COLUMNS] = {cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE),
                                      cluster_value(result, 0, FRAILSCAN_CLUSTER_P_CALIBRATED),
                                      hit / planted,
                                      (found - hit) / (all - planted),
                                      hit / found,
                                      self->kind == FRAILSCAN_DESIGN_SURVIVAL ? NAN : fake,
                                      fit_value(result, FRAILSCAN_FIT_RHO),
                                      fit_value(result, FRAILSCAN_FIT_WINDOW_EFFECT)};
    for (int j = 0; j < COLUMNS; j++) {
        ck_assert_msg(row[j] == expected[j] || (isnan(row[j]) && isnan(expected[j])),
                      "column %d is %g, not %g", j, row[j], expected[j]);
    }
}

TEST_LOOP(a_study_agrees_with_scanning_each_data_set, 5)
{
    scenario self = nth_scenario(_i);
    frailscan_study *study = new_study();
    OK(run(&self, study, 0, DATA_SETS));
    for (int index = 0; index < DATA_SETS; index++) {
        expect_row(&self, plain_scan(&self, index), table_of(study, DATA_SETS) + index * COLUMNS);
    }
}

TEST_LOOP(threads_and_ranges_change_nothing, 5)
{
    scenario self = nth_scenario(_i);
    OK(frailscan_options_set_early_stop(ctx, self.options, 3));
    frailscan_study *whole = new_study();
    OK(frailscan_context_set_threads(ctx, 1));
    OK(run(&self, whole, 0, DATA_SETS));

    frailscan_study *here = new_study();
    frailscan_study *elsewhere = new_study();
    OK(frailscan_context_set_threads(ctx, 3));
    OK(run(&self, here, 0, 1));
    OK(run(&self, here, 1, 0));
    OK(run(&self, here, 1, 4));
    OK(run(&self, elsewhere, 5, DATA_SETS - 5));
    OK(frailscan_study_add_table(ctx, here, DATA_SETS - 5, COLUMNS,
                                 table_of(elsewhere, DATA_SETS - 5)));
    ck_assert_mem_eq(table_of(here, DATA_SETS), table_of(whole, DATA_SETS),
                     sizeof(double) * DATA_SETS * COLUMNS);
    ck_assert_int_eq(ctx->memory_limit, INT64_C(4) << 30);
}

/* With exchangeable patients, a permutation p-value is uniform on 1/40, 2/40, ... 1. */
TEST(p_values_are_uniform_where_the_model_holds)
{
    scenario self = new_scenario(FRAILSCAN_DESIGN_SURVIVAL);
    self.design = new_design(self.map, FRAILSCAN_DESIGN_SURVIVAL);
    frailscan_study *study = new_study();
    OK(run(&self, study, 0, 1000));
    const double *table = table_of(study, 1000);
    sample p_values = {0};
    sample rejections = {0};
    for (int index = 0; index < 1000; index++) {
        sample_add(&p_values, table[index * COLUMNS]);
        sample_add(&rejections, table[index * COLUMNS] <= 0.05);
    }
    MEAN_IS(p_values, 41.0 / 80);
    MEAN_IS(rejections, 0.05);
    ck_assert(isnan(table[FRAILSCAN_OUTCOME_TRUE_POSITIVE]));
    ck_assert(isnan(table[FRAILSCAN_OUTCOME_PREDICTIVE_VALUE]));
    ck_assert(table[FRAILSCAN_OUTCOME_FALSE_POSITIVE] > 0);
}

TEST(data_sets_with_no_event_are_counted_as_failures)
{
    scenario self = new_scenario(FRAILSCAN_DESIGN_SURVIVAL);
    frailscan_model *model = model_of(&self, 0);
    OK(frailscan_design_set_censoring(ctx, self.design, FRAILSCAN_CENSORING_RANDOM, 0.995));
    frailscan_study *study = new_study();
    OK(frailscan_study_run(ctx, study, self.design, model, self.options, 0, 30));
    ck_assert_str_eq(frailscan_context_message(ctx), "");
    int barren = 0;
    for (int index = 0; index < 30; index++) {
        const frailscan_survival *patients = draw_patients(self.design, SEED, index);
        int events = 0;
        for (int64_t i = 0; i < patients->n; i++) {
            events += patients->event[i];
        }
        ck_assert_int_eq(isnan(table_of(study, 30)[index * COLUMNS]) != 0, events == 0);
        barren += events == 0;
    }
    double failures = 0;
    OK(frailscan_study_summary(ctx, study, FRAILSCAN_TEST_DEFAULT, 0.05, FRAILSCAN_STUDY_FAILURES,
                               &failures));
    ck_assert(barren > 0 && barren < 30 && failures == barren);
}

TEST(a_scan_with_no_cluster_does_not_reject)
{
    scenario self = new_scenario(FRAILSCAN_DESIGN_SURVIVAL);
    OK(frailscan_options_set_direction(ctx, self.options, FRAILSCAN_HIGH));
    OK(frailscan_options_set_max_units(ctx, self.options, 1));
    OK(frailscan_options_set_min_events(ctx, self.options, 50));
    frailscan_study *study = new_study();
    OK(run(&self, study, 0, 1));
    const double *row = table_of(study, 1);
    CLOSE(row[FRAILSCAN_OUTCOME_P_VALUE], 1, 0);
    CLOSE(row[FRAILSCAN_OUTCOME_TRUE_POSITIVE], 0, 0);
    ck_assert(isnan(row[FRAILSCAN_OUTCOME_P_CALIBRATED]));
}

TEST(other_errors_end_the_study_and_leave_it_as_it_was)
{
    scenario self = new_scenario(FRAILSCAN_DESIGN_GAUSSIAN);
    frailscan_model *model = model_of(&self, 0);
    frailscan_study *study = new_study();
    OK(run(&self, study, 0, 2));

    frailscan_context_cancel(ctx);
    FAILS(frailscan_study_run(ctx, study, self.design, model, NULL, 2, 9), FRAILSCAN_CANCELLED, "");
    FAILS(run(&self, study, 0, INT64_C(1) << 31), FRAILSCAN_OVER_MEMORY_LIMIT, "fewer data sets");
    FAILS(run(&self, study, -1, 1), FRAILSCAN_BAD_ARGUMENT, "first");
    FAILS(run(&self, study, 1, INT64_C(1) << 32), FRAILSCAN_BAD_ARGUMENT, "count");
    OK(frailscan_options_set_min_events(ctx, self.options, 2));
    FAILS(run(&self, study, 2, 9), FRAILSCAN_BAD_ARGUMENT, "events");
    OK(frailscan_options_set_replicates(ctx, self.options, 0));
    FAILS(run(&self, study, 2, 9), FRAILSCAN_BAD_ARGUMENT, "needs p-values");
    table_of(study, 2);
}

TEST_LOOP(a_model_must_suit_the_design, 16)
{
    scenario drawn = new_scenario(_i / 4);
    scenario modelled = new_scenario(_i % 4);
    bool is_poisson_scan_of_binomials =
        drawn.kind == FRAILSCAN_DESIGN_BERNOULLI && modelled.kind == FRAILSCAN_DESIGN_POISSON;
    frailscan_status status =
        frailscan_study_run(ctx, new_study(), drawn.design, model_of(&modelled, 0), NULL, 0, 1);
    if (drawn.kind == modelled.kind || is_poisson_scan_of_binomials) {
        OK(status);
    } else {
        FAILS(status, FRAILSCAN_BAD_ARGUMENT, "design, not a");
    }
}
