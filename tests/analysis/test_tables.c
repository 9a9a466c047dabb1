/* Which columns an analysis takes from its tables, and what it makes of what is said of them. */
#include "support/harness.h"

enum { UNITS = 6 };

static const char *const IDS[UNITS] = {"a", "b", "c", "d", "e", "f"};
static const double X[UNITS] = {0, 900, 0, 1000, 2100, 1900}, Y[UNITS] = {0, 0, 800, 1100, 0, 950};
static const double VALUES[UNITS] = {1.5, 2.25, 0.5, -99, 3, 4.75};

static void add(frailscan_analysis *self, const char *table, const char *name, const double *cells)
{
    OK(frailscan_analysis_add_numbers(ctx, self, table, name, UNITS, cells));
}

static void add_ids(frailscan_analysis *self, const char *table, const char *name,
                    const char *const *ids)
{
    OK(frailscan_analysis_add_strings(ctx, self, table, name, UNITS, ids));
}

static frailscan_analysis *analysis_with_no_map(const char *model)
{
    frailscan_analysis *self = NULL;
    OK(frailscan_analysis_new(ctx, &self));
    add_ids(KEEP(analysis, self), "data", "unit", IDS);
    add(self, "data", "Value", VALUES);
    OK(frailscan_analysis_set(ctx, self, "model", model));
    OK(frailscan_analysis_set(ctx, self, "replicates", "0"));
    return self;
}

static frailscan_analysis *analysis_of(const char *model)
{
    frailscan_analysis *self = analysis_with_no_map(model);
    add_ids(self, "map", "code", IDS);
    add(self, "map", "x", X);
    add(self, "map", "y", Y);
    return self;
}

static const char *clusters(frailscan_analysis *self)
{
    frailscan_report *report = NULL;
    const char *text = NULL;
    OK(frailscan_analysis_run(ctx, self, &report));
    OK(frailscan_report_render(ctx, KEEP(report, report), FRAILSCAN_FORMAT_JSON, NULL, &text));
    return strstr(text, "\"clusters\": [");
}

TEST(a_column_is_described_by_its_name_in_any_case)
{
    frailscan_analysis *self = analysis_of("gaussian");
    OK(frailscan_analysis_describe(ctx, self, "data", "value", "missing", "-99"));
    FAILS(frailscan_analysis_read(ctx, self, NULL, NULL), FRAILSCAN_BAD_DATA,
          "no complete row for these units: \"d\"");
}

TEST(what_is_said_of_no_column_is_refused)
{
    frailscan_analysis *self = analysis_of("gaussian");
    OK(frailscan_analysis_describe(ctx, self, "data", "valeu", "missing", "-99"));
    FAILS(frailscan_analysis_read(ctx, self, NULL, NULL), FRAILSCAN_BAD_ARGUMENT,
          "data has no column \"valeu\"");
    FAILS(frailscan_analysis_describe(ctx, self, "data", NULL, "first_row", "one"),
          FRAILSCAN_BAD_ARGUMENT, "a whole number");
}

TEST(a_missing_code_spares_a_column_whose_name_differs_in_case)
{
    frailscan_analysis *self = analysis_of("gaussian");
    add(self, "data", "value", X);
    OK(frailscan_analysis_set(ctx, self, "covariates", "Value"));
    OK(frailscan_analysis_set(ctx, self, "missing", "value=-99"));
    OK(frailscan_analysis_read(ctx, self, NULL, NULL));
    OK(frailscan_analysis_set(ctx, self, "missing", "Value=-99"));
    FAILS(frailscan_analysis_read(ctx, self, NULL, NULL), FRAILSCAN_BAD_DATA, "no complete row");
}

TEST(a_bound_is_a_missing_code_and_names_no_column)
{
    static const char *const cells[UNITS] = {"7", "<=5", "9", "6", "8", "12"};
    frailscan_analysis *self = analysis_of("gaussian");
    add_ids(self, "data", "dose", cells);
    OK(frailscan_analysis_set(ctx, self, "covariates", "dose"));
    OK(frailscan_analysis_set(ctx, self, "missing", "<=5"));
    FAILS(frailscan_analysis_read(ctx, self, NULL, NULL), FRAILSCAN_BAD_DATA, "these units: \"b\"");
}

TEST(a_simulated_covariate_may_have_the_name_of_another_design_s_column)
{
    frailscan_analysis *self = analysis_of("gaussian");
    OK(frailscan_analysis_remove(ctx, self, "data"));
    OK(frailscan_analysis_set(ctx, self, "model", NULL));
    OK(frailscan_analysis_set(ctx, self, "replicates", NULL));
    OK(frailscan_analysis_set(ctx, self, "normal_covariate", "value=1"));
    OK(frailscan_analysis_simulate(ctx, self));
    OK(frailscan_analysis_set(ctx, self, "design", "gaussian"));
    FAILS(frailscan_analysis_simulate(ctx, self), FRAILSCAN_BAD_ARGUMENT,
          "kept for another column");
}

TEST(a_small_table_says_which_column_has_its_units)
{
    frailscan_analysis *self = analysis_of("gaussian");
    OK(frailscan_analysis_add_strings(ctx, self, "windows", "window", 1, IDS));
    OK(frailscan_analysis_add_strings(ctx, self, "windows", "unit", 1, IDS));
    OK(frailscan_analysis_add_strings(ctx, self, "windows", "district", 1, IDS + 3));
    OK(frailscan_analysis_describe(ctx, self, "windows", NULL, "unit", "district"));
    ck_assert(strstr(clusters(self), "\"d\""));
}

TEST(curves_say_which_column_has_their_times)
{
    static const char *const header[] = {"unit", "time", "week", "value"};
    frailscan_analysis *self = analysis_of("gaussian");
    const int32_t *columns = NULL;
    OK(frailscan_analysis_describe(ctx, self, "curves:ozone", NULL, "time", "week"));
    OK(frailscan_analysis_choose(ctx, self, "curves:ozone", 4, header, NULL, &columns, NULL));
    ck_assert_int_eq(columns[1], 2);
}

TEST(neither_an_index_nor_other_coordinates_pass_for_ids)
{
    static const char *const header[] = {NULL, "Lon", "Lat", "x", "y", "code"};
    const int32_t *columns = NULL;
    const char *const *roles = NULL;
    OK(frailscan_analysis_choose(ctx, analysis_with_no_map("gaussian"), "map", 6, header, NULL,
                                 &columns, &roles));
    ck_assert_str_eq(roles[2], "map_id");
    ck_assert_int_eq(columns[2], 5);
}

/* The last pair is one more than the ring has. */
static frailscan_analysis *on_a_ring(const char *model, const char *last_from, const char *last_to)
{
    const char *const from[] = {"a", "b", "c", "d", "e", "f", last_from};
    const char *const to[] = {"b", "c", "d", "e", "f", "a", last_to};
    frailscan_analysis *self = analysis_of(model);
    int64_t n = UNITS + (last_from != NULL);
    OK(frailscan_analysis_add_strings(ctx, self, "neighbors", "from", n, from));
    OK(frailscan_analysis_add_strings(ctx, self, "neighbors", "to", n, to));
    return self;
}

TEST(a_repeated_pair_counts_once)
{
    frailscan_analysis *self = on_a_ring("sar", "a", "b");
    ck_assert_str_eq(clusters(self), clusters(on_a_ring("sar", NULL, NULL)));
    const double weights[] = {1, 1, 1, 1, 1, 1, 2};
    OK(frailscan_analysis_add_numbers(ctx, self, "neighbors", "weight", UNITS + 1, weights));
    FAILS(frailscan_analysis_check(ctx, self, "scan"), FRAILSCAN_BAD_DATA,
          "`row 0` and `row 6` give one link two weights");
}

TEST(one_way_links_among_mutual_ones_draw_a_warning)
{
    const frailscan_graph *graph = NULL;
    OK(frailscan_analysis_graph(ctx, on_a_ring("gaussian", "b", "a"), &graph));
    ck_assert_int_eq(frailscan_graph_edge_count(graph), UNITS);
    ck_assert_str_eq(
        frailscan_context_warning(ctx, 0),
        "neighbors: made 5 one-way links mutual, such as from unit \"b\" to unit \"c\"");
}

TEST(given_weights_take_the_place_of_the_neighbours)
{
    const frailscan_graph *graph = NULL;
    frailscan_weights *weights = NULL;
    frailscan_analysis *alone = analysis_of("sar"), *beside = on_a_ring("sar", NULL, NULL);
    OK(frailscan_analysis_graph(ctx, alone, &graph));
    OK(frailscan_weights_new_nearest(ctx, graph, 3, &weights));
    OK(frailscan_analysis_set_map(ctx, alone, NULL, NULL, KEEP(weights, weights)));
    OK(frailscan_analysis_set_map(ctx, beside, NULL, NULL, weights));
    ck_assert_str_eq(clusters(beside), clusters(alone));
    ck_assert_str_ne(clusters(beside), clusters(on_a_ring("sar", NULL, NULL)));
}
