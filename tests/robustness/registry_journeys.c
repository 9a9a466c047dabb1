/* The journeys through entries, strata, competing events and life tables. */
#include <math.h>

#include "robustness/journeys.h"

enum { N = 5 * UNITS, CELLS = 4 };

static frailscan_survival *make_late_patients(void)
{
    double entry[N];
    int32_t stratum[N];
    for (int i = 0; i < N; i++) {
        entry[i] = i % 3 * 1e-6;
        stratum[i] = i % 2;
    }
    frailscan_survival *patients = make_patients();
    STEP(frailscan_survival_set_entries(CTX, NEEDED(patients), MATCHING(N), REALS(entry, N)));
    STEP(frailscan_survival_set_strata(CTX, NEEDED(patients), MATCHING(N), INTEGERS(stratum, N)));
    return patients;
}

static void read_curve(const frailscan_survival *patients, frailscan_estimator estimator)
{
    frailscan_kaplan_meier *curve = NULL;
    STEP(frailscan_kaplan_meier_new_by(CTX, NEEDED(patients), SIZE(2), INTEGERS(CORNER, 2),
                                       CHOICE(FRAILSCAN_OUTSIDE, 2), CHOICE(estimator, 3),
                                       MADE(kaplan_meier, &curve)));
    note(frailscan_kaplan_meier_median(curve));
}

static void set_competing(frailscan_survival *patients)
{
    int32_t competes[N] = {[7] = 1, [14] = 1, [28] = 1};
    STEP(frailscan_survival_set_competing(CTX, NEEDED(patients), MATCHING(N),
                                          INTEGERS(competes, N)));
}

void travel_competing(void)
{
    frailscan_survival *patients = make_late_patients();
    frailscan_model *rates = NULL, *fine_gray = NULL;
    STEP(frailscan_exponential_new(CTX, NEEDED(patients), MADE(model, &rates)));
    set_competing(patients);
    const double *entry = NULL;
    const int32_t *stratum = NULL, *given = NULL;
    STEP(frailscan_survival_follow_up(CTX, NEEDED(patients), OUT(&entry), OUT(&stratum),
                                      OUT(&given)));
    note_integers(N, given);
    read_curve(patients, FRAILSCAN_ESTIMATOR_INCIDENCE);
    STEP(frailscan_cox_new(CTX, NEEDED(patients), MADE(model, &fine_gray)));
    release(patients);
    scan(rates, make_options());
    scan(fine_gray, make_options());
}

static void scan_frailties(const frailscan_survival *patients)
{
    frailscan_model *model = NULL;
    STEP(frailscan_frailty_new(CTX, NEEDED(patients), AS_IS(FRAILSCAN_FRAILTY_IID),
                               MADE(model, &model)));
    release(patients);
    scan(model, make_options());
}

void travel_competing_frailty(void)
{
    frailscan_survival *patients = make_late_patients();
    set_competing(patients);
    scan_frailties(patients);
}

static void read_life(const frailscan_survival *patients)
{
    int64_t n = 0;
    frailscan_survival_individuals(ctx, patients, &n, NULL, NULL, NULL);
    int32_t group = 0, day = 0;
    double age = 0;
    STEP(frailscan_survival_life(CTX, NEEDED(patients), INDEX(0, (int)n), OUT(&group), OUT(&age),
                                 OUT(&day)));
    note(group + age + day);
}

static void add_column(frailscan_table *table, const char *role, const double numbers[CELLS])
{
    STEP(frailscan_table_add_column(CTX, NEEDED(table), TEXT(role), AS_IS(role), MATCHING(CELLS),
                                    ANY_REALS(numbers, CELLS), AS_IS(NULL), AS_IS(0), AS_IS(NULL)));
}

/* A later period, with a column for each sex and a band of ages. */
static frailscan_intake *add_published_table(frailscan_intake *earlier)
{
    static const char *const names[] = {"Age", "qx males", "qx females"};
    static const double columns[][CELLS] = {
        {50, 55, 60, 90}, {0.1, 0.1, 0.2, NAN}, {0.1, 0.1, 0.2, 1}};
    frailscan_table *table = NULL;
    frailscan_intake *life = NULL;
    STEP(frailscan_table_new(CTX, AS_IS(FRAILSCAN_TABLE_LIFE), AS_IS(CELLS), MADE(table, &table)));
    for (int j = 0; j < 3; j++) {
        STEP(frailscan_table_add_column(CTX, NEEDED(table), AS_IS("column"), AS_IS(names[j]),
                                        AS_IS(CELLS), AS_IS(columns[j]), AS_IS(NULL), AS_IS(0),
                                        AS_IS(NULL)));
    }
    const char *settings[][2] = {{"shared", "life_table_by"},
                                 {"life_table_columns", "life_table_by=sex"},
                                 {"sheet_name", "2010-2012"}};
    for (int j = 0; j < 3; j++) {
        STEP(frailscan_table_set(CTX, NEEDED(table), AS_IS(NULL), AS_IS(settings[j][0]),
                                 AS_IS(settings[j][1])));
    }
    STEP(frailscan_intake_new_against(CTX, NEEDED(table), AS_IS(NULL), NEEDED(earlier),
                                      MADE(intake, &life)));
    release(earlier);
    return life;
}

static void take_in_life_table(void)
{
    frailscan_table *cells = NULL, *rows = NULL;
    frailscan_intake *life = NULL, *intake = NULL;
    STEP(frailscan_table_new(CTX, CHOICE(FRAILSCAN_TABLE_LIFE, 5), SIZE(CELLS),
                             MADE(table, &cells)));
    add_column(cells, frailscan_life_table_role("_age"), (double[]){50, 90, 50, 90});
    add_column(cells, "year", (double[]){2000, 2000, 2000, 2000});
    add_column(cells, "prob", (double[]){0.99, 0.98, 0.99, 0.97});
    add_column(cells, "life_table_by", (double[]){1, 1, 2, 2});
    STEP(frailscan_intake_new(CTX, NEEDED(cells), AS_IS(NULL), MADE(intake, &life)));
    life = add_published_table(life);
    STEP(frailscan_table_new(CTX, CHOICE(FRAILSCAN_TABLE_SURVIVAL, 5), SIZE(CELLS),
                             MADE(table, &rows)));
    add_column(rows, "unit", (double[]){1, 2, 3, 4});
    add_column(rows, "start", (double[]){20000105, 20000620, 20010314, 20000101});
    add_column(rows, "time", (double[]){900.5, 30, 400, 700});
    add_column(rows, "strata", (double[]){1, 1, 1, 1});
    add_column(rows, "event", (double[]){1, 1, 0, 1});
    add_column(rows, "age", (double[]){50, 61, 72, 83});
    add_column(rows, "life_table_by", (double[]){2, 1, 1, 2});
    STEP(frailscan_table_set(CTX, NEEDED(rows), AS_IS(NULL), TEXT("period"),
                             TEXT("2001-01-01,2002-01-01")));
    STEP(frailscan_intake_new_against(CTX, NEEDED(rows), AS_IS(NULL), NEEDED(life),
                                      MADE(intake, &intake)));
    release(life);
    frailscan_survival *patients = NULL;
    STEP(frailscan_intake_survival(CTX, NEEDED(intake), MADE(survival, &patients)));
    read_life(patients);
}

static frailscan_survival *make_mortal_patients(void)
{
    static const int32_t group[CELLS] = {0, 0, 1, 1}, year[CELLS] = {1970, 1970, 1970, 1970};
    static const int32_t ages[CELLS] = {50, 51, 51, 50};
    static const double rate[CELLS] = {0.01, 0.02, 0.03, 0};
    frailscan_life_table *table = NULL;
    STEP(frailscan_life_table_new(CTX, SIZE(CELLS), OR(group, NULL), INTEGERS(year, CELLS),
                                  INTEGERS(ages, CELLS), REALS(rate, CELLS),
                                  MADE(life_table, &table)));
    int32_t groups[N] = {1}, day[N] = {100};
    double age[N];
    for (int i = 0; i < N; i++) {
        age[i] = 50 + i / 20.0;
    }
    frailscan_survival *patients = make_late_patients();
    STEP(frailscan_survival_set_life_table(CTX, NEEDED(patients), NEEDED(table), MATCHING(N),
                                           INTEGERS(groups, N), REALS(age, N), OR(day, NULL),
                                           REAL(3)));
    release(table);
    return patients;
}

void travel_excess_frailty(void)
{
    scan_frailties(make_mortal_patients());
}

void travel_life_table(void)
{
    frailscan_survival *patients = make_mortal_patients();
    read_life(patients);
    read_curve(patients, FRAILSCAN_ESTIMATOR_NET_SURVIVAL);
    take_in_life_table();
}

void travel_registry_designs(void)
{
    frailscan_graph *graph = make_map();
    for (int competes = 0; competes < 2; competes++) {
        frailscan_design *design = NULL;
        STEP(frailscan_design_new(CTX, NEEDED(graph), CHOICE(FRAILSCAN_DESIGN_SURVIVAL, 4),
                                  MADE(design, &design)));
        STEP(frailscan_design_set_region(CTX, NEEDED(design), SIZE(2), INTEGERS(CORNER, 2)));
        STEP(frailscan_design_set_late_entry(CTX, NEEDED(design), REAL(1), REAL(2)));
        STEP(frailscan_design_set_strata(CTX, NEEDED(design), REAL(0.3), REAL(0.6), REAL(1)));
        if (competes) {
            STEP(frailscan_design_set_competing(CTX, NEEDED(design), REAL(0.4)));
        } else {
            int64_t n = 0;
            const int32_t *group = NULL, *year = NULL, *age = NULL;
            const double *rate = NULL;
            STEP(frailscan_design_set_background(CTX, NEEDED(design), REAL(0.02), REAL(0.05)));
            STEP(frailscan_design_life_table(CTX, NEEDED(design), OUT(&n), OUT(&group), OUT(&year),
                                             OUT(&age), OUT(&rate)));
            note((double)n);
        }
        frailscan_survival *patients = NULL;
        STEP(frailscan_design_draw_survival(CTX, NEEDED(design), SEED(1), NATURAL(0),
                                            MADE(survival, &patients)));
        read_patients(patients);
    }
}
