/* The analysis handle, as an embedder meets it. */
#include "support/harness.h"

enum { UNITS = 4, PATIENTS = 60 };

static const char *const IDS[UNITS] = {"a", "b", "c", "d"};
static const double X[UNITS] = {0, 900, 0, 1000}, Y[UNITS] = {0, 0, 800, 1100};

typedef struct {
    const char *unit[PATIENTS];
    double time[PATIENTS], event[PATIENTS];
} cohort;

/* The first 12 have no time. */
static cohort patients(void)
{
    cohort self;
    for (int i = 0; i < PATIENTS; i++) {
        self.unit[i] = IDS[i % UNITS];
        self.time[i] = i < 12 ? NAN : 10.0 + i * 37 % 700;
        self.event[i] = 1;
    }
    return self;
}

static frailscan_analysis *analysis_of(cohort data)
{
    frailscan_analysis *self = NULL;
    OK(frailscan_analysis_new(ctx, &self));
    KEEP(analysis, self);
    OK(frailscan_analysis_add_strings(ctx, self, "map", "district", UNITS, IDS));
    OK(frailscan_analysis_add_numbers(ctx, self, "map", "Easting", UNITS, X));
    OK(frailscan_analysis_add_numbers(ctx, self, "map", "Northing", UNITS, Y));
    OK(frailscan_analysis_add_strings(ctx, self, "data", "district", PATIENTS, data.unit));
    OK(frailscan_analysis_add_numbers(ctx, self, "data", "TIME", PATIENTS, data.time));
    OK(frailscan_analysis_add_numbers(ctx, self, "data", "event", PATIENTS, data.event));
    OK(frailscan_analysis_set(ctx, self, "model", "cox"));
    OK(frailscan_analysis_set(ctx, self, "replicates", "19"));
    return self;
}

static const char *rendered(frailscan_analysis *self, frailscan_format format)
{
    frailscan_report *report = NULL;
    const char *text = NULL;
    OK(frailscan_analysis_run(ctx, self, &report));
    OK(frailscan_report_render(ctx, KEEP(report, report), format, NULL, &text));
    return text;
}

static frailscan_status run(frailscan_analysis *self)
{
    frailscan_report *report = NULL;
    frailscan_status status = frailscan_analysis_run(ctx, self, &report);
    frailscan_report_free(report);
    return status;
}

static bool has_warning(const char *words)
{
    bool found = false;
    for (int64_t i = 0; i < frailscan_context_warning_count(ctx); i++) {
        found = found || strstr(frailscan_context_warning(ctx, i), words) != NULL;
    }
    return found;
}

TEST(the_report_tells_all_that_was_done)
{
    frailscan_analysis *self = analysis_of(patients());
    OK(frailscan_analysis_set(ctx, self, "horizon", "365"));
    const char *page = rendered(self, FRAILSCAN_FORMAT_HTML);
    ck_assert(strstr(page, "censored everybody") && strstr(page, "left out"));
    ck_assert(strstr(rendered(self, FRAILSCAN_FORMAT_JSON), "\"rows_left_out\": 12"));
}

TEST(unknown_names_get_the_nearest_known_one)
{
    frailscan_analysis *self = analysis_of(patients());
    FAILS(frailscan_analysis_set(ctx, self, "max-units", "3"), FRAILSCAN_BAD_ARGUMENT,
          "did you mean `max_units`");
    FAILS(frailscan_analysis_add_numbers(ctx, self, "neighbours", "from", UNITS, X),
          FRAILSCAN_BAD_ARGUMENT, "did you mean \"neighbors\"");
    FAILS(frailscan_analysis_set(ctx, self, "output", "a.txt"), FRAILSCAN_BAD_ARGUMENT,
          "only the command");
}

TEST(a_setting_is_read_back_and_restored)
{
    frailscan_analysis *self = analysis_of(patients());
    const char *value = NULL;
    int32_t is_set = 0;
    OK(frailscan_analysis_set(ctx, self, "level", "0.01"));
    FAILS(frailscan_analysis_set(ctx, self, "level", "1,500"), FRAILSCAN_BAD_ARGUMENT, "a number");
    OK(frailscan_analysis_get(ctx, self, "level", &value, &is_set));
    ck_assert(is_set && strcmp(value, "0.01") == 0);
    OK(frailscan_analysis_set(ctx, self, "level", NULL));
    OK(frailscan_analysis_get(ctx, self, "level", &value, &is_set));
    ck_assert(!is_set && strcmp(value, "0.05") == 0);
}

TEST(an_idle_setting_is_refused_unless_the_caller_is_lenient)
{
    frailscan_analysis *self = analysis_of(patients());
    OK(frailscan_analysis_set(ctx, self, "ellipse_penalty", "2"));
    FAILS(run(self), FRAILSCAN_BAD_ARGUMENT, "`ellipse_penalty` needs `shape=ellipses`");
    OK(frailscan_analysis_describe(ctx, self, NULL, NULL, "lenient", "yes"));
    OK(run(self));
    ck_assert(has_warning("`ellipse_penalty` has no effect without `shape=ellipses`"));
}

/* The model refuses the time, and knows the patient only as the 9th of those who were kept. */
TEST(an_error_names_the_row_as_it_was_given)
{
    cohort data = patients();
    data.time[20] = 0;
    frailscan_analysis *self = analysis_of(data);
    OK(frailscan_analysis_set(ctx, self, "model", "weibull"));
    FAILS(run(self), FRAILSCAN_BAD_DATA, "data, `row 20`: ");
    ck_assert_int_eq(frailscan_context_index(ctx), 20);
    OK(frailscan_analysis_set(ctx, self, "data", "cohort"));
    OK(frailscan_analysis_describe(ctx, self, "data", NULL, "first_row", "1"));
    FAILS(run(self), FRAILSCAN_BAD_DATA, "cohort, row 21: ");

    data.time[20] = -3;
    FAILS(run(analysis_of(data)), FRAILSCAN_BAD_DATA, "data, `row 20`, column TIME");
    ck_assert_int_eq(frailscan_context_index(ctx), 20);
}

TEST(a_table_that_is_only_named_is_refused)
{
    frailscan_analysis *self = analysis_of(patients());
    OK(frailscan_analysis_set(ctx, self, "neighbors", "districts.gal"));
    FAILS(run(self), FRAILSCAN_BAD_ARGUMENT, "the library opens no file");
}

TEST(lists_of_neighbours_do_not_pass_for_pairs)
{
    frailscan_analysis *self = analysis_of(patients());
    OK(frailscan_analysis_add_strings(ctx, self, "neighbors", "1", 2, IDS));
    OK(frailscan_analysis_add_strings(ctx, self, "neighbors", "2", 2, IDS + 1));
    const frailscan_graph *graph = NULL;
    OK(frailscan_analysis_graph(ctx, self, &graph));
    ck_assert_int_eq(frailscan_graph_edge_count(graph), 2);
    OK(frailscan_analysis_add_strings(ctx, self, "neighbors", "3", 2, IDS + 2));
    FAILS(frailscan_analysis_graph(ctx, self, &graph), FRAILSCAN_BAD_DATA, "has 3 columns");
}

TEST(one_job_s_warnings_never_reach_the_next)
{
    OK(run(analysis_of(patients())));
    ck_assert(has_warning("left out"));
    cohort whole = patients();
    memcpy(whole.time, whole.time + 12, 12 * sizeof *whole.time);
    ck_assert(strstr(rendered(analysis_of(whole), FRAILSCAN_FORMAT_JSON), "\"warnings\": []"));
    ck_assert_int_eq(frailscan_context_warning_count(ctx), 0);
}

TEST(a_late_cancel_never_reaches_the_next_job)
{
    frailscan_analysis *first = analysis_of(patients()), *second = analysis_of(patients());
    frailscan_context_cancel(ctx);
    FAILS(run(first), FRAILSCAN_CANCELLED, "cancelled");
    OK(run(first));
    frailscan_context_cancel(ctx);
    OK(run(second));
}

TEST(threads_and_the_memory_limit_last_for_the_job_alone)
{
    frailscan_analysis *self = analysis_of(patients());
    OK(frailscan_analysis_set(ctx, self, "memory_limit", "100B"));
    FAILS(run(self), FRAILSCAN_OVER_MEMORY_LIMIT, "memory_limit");
    OK(run(analysis_of(patients())));
}

/* Or a released setter and the analysis would give different scans unasked. */
TEST(the_catalogue_s_defaults_are_the_library_s)
{
    frailscan_analysis *self = analysis_of(patients());
    OK(frailscan_analysis_set(ctx, self, "model", NULL));
    OK(frailscan_analysis_set(ctx, self, "replicates", NULL));
    OK(frailscan_analysis_set(ctx, self, "nearest", "2"));
    const char *by_name = rendered(self, FRAILSCAN_FORMAT_JSON), *by_hand = NULL;

    const frailscan_survival *data = NULL;
    const frailscan_graph *graph = NULL;
    frailscan_model *model = NULL;
    frailscan_result *result = NULL;
    frailscan_report *report = NULL;
    OK(frailscan_analysis_read(ctx, self, NULL, &data));
    OK(frailscan_frailty_new(ctx, data, FRAILSCAN_FRAILTY_CAR, &model));
    OK(frailscan_analysis_graph(ctx, self, &graph));
    OK(frailscan_scan(ctx, graph, KEEP(model, model), NULL, &result));
    OK(frailscan_report_new(ctx, graph, model, NULL, KEEP(result, result), &report));
    OK(frailscan_report_render(ctx, KEEP(report, report), FRAILSCAN_FORMAT_JSON, NULL, &by_hand));
    size_t to_last_option = (size_t)(strstr(by_hand, "\n  },") - by_hand);
    ck_assert(strstr(by_hand, "\"threshold\"") < by_hand + to_last_option);
    ck_assert_int_eq(strncmp(by_name, by_hand, to_last_option), 0);
}

TEST(the_layer_beneath_tells_its_horizon_and_its_rows_too)
{
    frailscan_analysis *self = analysis_of(patients());
    const frailscan_survival *data = NULL;
    const frailscan_graph *graph = NULL;
    frailscan_model *model = NULL;
    frailscan_result *result = NULL;
    frailscan_report *report = NULL;
    const char *page = NULL;
    OK(frailscan_analysis_set(ctx, self, "horizon", "365"));
    OK(frailscan_analysis_read(ctx, self, NULL, &data));
    OK(frailscan_cox_new(ctx, data, &model));
    OK(frailscan_analysis_graph(ctx, self, &graph));
    OK(frailscan_scan(ctx, graph, KEEP(model, model), NULL, &result));
    OK(frailscan_report_new(ctx, graph, model, NULL, KEEP(result, result), &report));
    OK(frailscan_report_render(ctx, KEEP(report, report), FRAILSCAN_FORMAT_HTML, NULL, &page));
    ck_assert(strstr(page, "censored everybody") && strstr(page, "Of 60 records, 12 had"));
}
