/* The journeys through an analysis. */
#include "robustness/journeys.h"

enum { PATIENTS = 4 * UNITS, PAIRS = UNITS - 1 };

static const char *const IDS[UNITS] = {"a", "b", "c", "d", "e", "f", "g", "h", "é"};

static frailscan_analysis *analysis;

static void set(const char *name, const char *value)
{
    STEP(frailscan_analysis_set(CTX, NEEDED(analysis), TEXT(name), AS_IS(value)));
}

static void describe(const char *table, const char *column, const char *fact, const char *value)
{
    STEP(frailscan_analysis_describe(CTX, NEEDED(analysis), AS_IS(table), AS_IS(column), TEXT(fact),
                                     TEXT(value)));
}

static void add_numbers(const char *table, const char *column, int n, const double *numbers)
{
    STEP(frailscan_analysis_add_numbers(CTX, NEEDED(analysis), TEXT(table), AS_IS(column), AS_IS(n),
                                        ANY_REALS(numbers, n)));
}

static void add_strings(const char *table, const char *column, int n, const char *const *strings)
{
    STEP(frailscan_analysis_add_strings(CTX, NEEDED(analysis), TEXT(table), AS_IS(column), SIZE(n),
                                        NEEDED(strings)));
}

static void note_record(void)
{
    const char *json = "";
    STEP(frailscan_analysis_record(CTX, NEEDED(analysis), NEEDED(&json)));
    note_text(json);
}

static void start_with_map(void)
{
    analysis = NULL;
    STEP(frailscan_analysis_new(CTX, MADE(analysis, &analysis)));
    double x[UNITS], y[UNITS];
    for (int unit = 0; unit < UNITS; unit++) {
        int row = unit / COLUMNS;
        x[unit] = 1000 * (unit % COLUMNS);
        y[unit] = 1000 * row;
    }
    add_strings("map", "id", UNITS, IDS);
    add_numbers("map", "x", UNITS, x);
    add_numbers("map", "y", UNITS, y);
    add_strings("neighbors", "from", PAIRS, IDS);
    add_strings("neighbors", "to", PAIRS, IDS + 1);
}

static void add_patients(void)
{
    static const char *const header[] = {"id", NULL, "time", "event", "age"};
    int64_t n_roles = 0;
    const int32_t *columns = NULL;
    const char *const *roles = NULL;
    describe("data", NULL, "name", "patients");
    STEP(frailscan_analysis_choose(CTX, NEEDED(analysis), TEXT("data"), AS_IS(5), NEEDED(header),
                                   OUT(&n_roles), OUT(&columns), OUT(&roles)));
    int32_t unit[PATIENTS];
    double time[PATIENTS], event[PATIENTS], age[PATIENTS];
    for (int i = 0; i < PATIENTS; i++) {
        unit[i] = i % UNITS;
        time[i] = 1 + i * 7 % 23;
        event[i] = i % 5 != 0;
        age[i] = i == 3 ? 999 : 50 + i * 11 % 31;
    }
    STEP(frailscan_analysis_add_column(CTX, NEEDED(analysis), TEXT("data"), AS_IS("id"),
                                       AS_IS(PATIENTS), AS_IS(NULL), OR(unit, NULL), AS_IS(UNITS),
                                       NEEDED(IDS)));
    add_numbers("data", "time", PATIENTS, time);
    add_numbers("data", "event", PATIENTS, event);
    add_numbers("data", "age", PATIENTS, age);
    add_numbers("data", NULL, PATIENTS, time);
}

static void note_report(frailscan_report *report)
{
    const char *text = "";
    STEP(frailscan_report_render(CTX, NEEDED(report), AS_IS(FRAILSCAN_FORMAT_CSV), AS_IS(NULL),
                                 AS_IS(&text)));
    note_text(text);
}

void travel_analysis(void)
{
    static const char *const covariates[] = {"age"}, *const windows[] = {"w", "w", "v"};
    start_with_map();
    set("model", "exponential");
    set("replicates", "3");
    set("missing", "age=999");
    set("horizon", "20");
    describe(NULL, NULL, "warning", "beware");
    STEP(frailscan_analysis_set_list(CTX, NEEDED(analysis), TEXT("covariates"), AS_IS(1),
                                     NEEDED(covariates)));
    add_patients();
    add_strings("windows", "window", 3, windows);
    add_strings("windows", "unit", 3, IDS);
    STEP(frailscan_analysis_check(CTX, NEEDED(analysis), TEXT("scan")));

    frailscan_report *report = NULL;
    STEP(frailscan_analysis_run(CTX, NEEDED(analysis), MADE(report, &report)));
    note_report(report);
}

void travel_analysis_parts(void)
{
    start_with_map();
    set("model", "cox");
    set("replicates", "3");
    add_patients();
    STEP(frailscan_analysis_remove(CTX, NEEDED(analysis), TEXT("neighbors")));
    const char *text = "";
    int32_t is_set = 0;
    STEP(frailscan_analysis_get(CTX, NEEDED(analysis), TEXT("level"), OUT(&text), OUT(&is_set)));
    STEP(frailscan_analysis_catalogue(CTX, NEEDED(analysis), TEXT("models"), NEEDED(&text)));
    note_text(text);

    const frailscan_intake *intake = NULL;
    const frailscan_survival *patients = NULL;
    STEP(frailscan_analysis_read(CTX, NEEDED(analysis), OUT(&intake), OUT(&patients)));
    double maxima[REPLICATES] = {0};
    STEP(frailscan_analysis_run_range(CTX, NEEDED(analysis), AS_IS(0), AS_IS(REPLICATES),
                                      NEEDED(maxima), AS_IS(NULL)));
    frailscan_report *report = NULL;
    STEP(frailscan_analysis_merge(CTX, NEEDED(analysis), MATCHING(REPLICATES), NEEDED(maxima),
                                  AS_IS(NULL), MADE(report, &report)));
    note_report(report);
}

static void give_geometry(void)
{
    frailscan_polygons *polygons = NULL;
    STEP(frailscan_polygons_new(CTX, AS_IS(UNITS), AS_IS(FRAILSCAN_PLANAR),
                                MADE(polygons, &polygons)));
    const double x[] = {0, 1, 0}, y[] = {0, 0, 1};
    STEP(frailscan_polygons_add_ring(CTX, NEEDED(polygons), AS_IS(0), AS_IS(FRAILSCAN_RING_OUTER),
                                     AS_IS(3), AS_IS(x), AS_IS(y)));
    frailscan_graph *graph = make_map();
    frailscan_weights *weights = make_weights();
    STEP(frailscan_analysis_set_map(CTX, NEEDED(analysis), OR(polygons, NULL), OR(graph, NULL),
                                    OR(weights, NULL)));
    STEP(frailscan_analysis_set_design_weights(CTX, NEEDED(analysis), OR(weights, NULL)));
    release(polygons);
    release(graph);
    release(weights);
}

void travel_analysis_designs(void)
{
    start_with_map();
    give_geometry();
    const frailscan_graph *graph = NULL;
    STEP(frailscan_analysis_graph(CTX, NEEDED(analysis), NEEDED(&graph)));
    set("size", "4");
    set("cluster", "a,b");
    set("effect", "1");
    set("normal_covariate", "z=0.3");
    STEP(frailscan_analysis_simulate(CTX, NEEDED(analysis)));
    const char *name = "";
    int64_t n = 0, n_labels = 0;
    const double *numbers = NULL;
    const int32_t *codes = NULL;
    const char *const *labels = NULL;
    STEP(frailscan_analysis_simulated(CTX, NEEDED(analysis), TEXT("data"), NATURAL(1), OUT(&name),
                                      OUT(&n), OUT(&numbers), OUT(&codes), OUT(&n_labels),
                                      OUT(&labels)));
    note_reals(numbers != NULL ? n : 0, numbers);

    set("model", "exponential");
    set("replicates", "3");
    set("data_sets", "2");
    frailscan_study *study = NULL;
    STEP(frailscan_analysis_power(CTX, NEEDED(analysis), MADE(study, &study)));
    note_record();
}
