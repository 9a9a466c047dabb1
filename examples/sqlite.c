/* A registry's whole analysis, from its SQLite database to a report.
 *
 *     cc sqlite.c $(pkg-config --cflags --libs frailscan sqlite3)
 *     ./a.out registry.db > report.html
 *
 * The database has the tables patients (district, days, died, age, sex), districts (district, x, y)
 * and neighbors (a pair of districts in each row).
 */
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>

#include <frailscan/analysis.h>

static frailscan_context *ctx;
static frailscan_analysis *analysis;

static void stop(const char *cause)
{
    fprintf(stderr, "%s\n", cause);
    exit(EXIT_FAILURE);
}

static void check(frailscan_status status)
{
    if (status != FRAILSCAN_OK) {
        stop(frailscan_context_message(ctx));
    }
}

/* A query that fails midway must not pass for a shorter table. */
static void rewind_query(sqlite3_stmt *query)
{
    if (sqlite3_reset(query) != SQLITE_OK) {
        stop(sqlite3_errmsg(sqlite3_db_handle(query)));
    }
}

/* A column with any text is added as text. Either way, SQL's NULL is a missing value. */
static void add_column(const char *table, sqlite3_stmt *query, int column, int n_rows)
{
    double *numbers = calloc(n_rows + 1, sizeof *numbers);
    char **strings = calloc(n_rows + 1, sizeof *strings);
    if (numbers == NULL || strings == NULL) {
        stop("out of memory");
    }
    int has_text = 0;
    for (int row = 0; row < n_rows && sqlite3_step(query) == SQLITE_ROW; row++) {
        int type = sqlite3_column_type(query, column);
        has_text |= type == SQLITE_TEXT;
        numbers[row] = type == SQLITE_NULL ? NAN : sqlite3_column_double(query, column);
        strings[row] =
            type == SQLITE_NULL ? NULL : sqlite3_mprintf("%s", sqlite3_column_text(query, column));
    }
    rewind_query(query);
    const char *name = sqlite3_column_name(query, column);
    check(has_text ? frailscan_analysis_add_strings(ctx, analysis, table, name, n_rows,
                                                    (const char *const *)strings)
                   : frailscan_analysis_add_numbers(ctx, analysis, table, name, n_rows, numbers));
    for (int row = 0; row < n_rows; row++) {
        sqlite3_free(strings[row]);
    }
    free((void *)strings);
    free(numbers);
}

static void add_table(sqlite3 *database, const char *table, const char *sql)
{
    sqlite3_stmt *query = NULL;
    if (sqlite3_prepare_v2(database, sql, -1, &query, NULL) != SQLITE_OK) {
        stop(sqlite3_errmsg(database));
    }
    int n_rows = 0;
    while (sqlite3_step(query) == SQLITE_ROW) {
        n_rows++;
    }
    rewind_query(query);
    for (int column = 0; column < sqlite3_column_count(query); column++) {
        add_column(table, query, column, n_rows);
    }
    sqlite3_finalize(query);
    check(frailscan_analysis_describe(ctx, analysis, table, NULL, "first_row", "1"));
}

int main(int argc, char **argv)
{
    /* As the command's flags. The first three only say what the report calls the tables. */
    static const char *const settings[][2] = {
        {"data", "patients"}, {"map", "districts"},    {"neighbors", "neighbors"},
        {"unit", "district"}, {"time", "days"},        {"event", "died"},
        {"horizon", "1826"},  {"max_fraction", "0.2"}, {"covariates", "age,sex"}};
    sqlite3 *database = NULL;
    if (argc != 2 || sqlite3_open_v2(argv[1], &database, SQLITE_OPEN_READONLY, NULL) != SQLITE_OK) {
        stop("give the path of the registry's database");
    }
    /* One transaction, so that the columns stay in step though others write to the database. */
    if (sqlite3_exec(database, "BEGIN", NULL, NULL, NULL) != SQLITE_OK) {
        stop(sqlite3_errmsg(database));
    }
    ctx = frailscan_context_new();
    check(frailscan_analysis_new(ctx, &analysis));
    add_table(database, "data", "SELECT district, days, died, age, sex FROM patients");
    add_table(database, "map", "SELECT district, x, y FROM districts");
    add_table(database, "neighbors", "SELECT * FROM neighbors");
    sqlite3_close(database);
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        check(frailscan_analysis_set(ctx, analysis, settings[i][0], settings[i][1]));
    }

    frailscan_report *report = NULL;
    check(frailscan_analysis_run(ctx, analysis, &report));
    for (int64_t i = 0; i < frailscan_context_warning_count(ctx); i++) {
        fprintf(stderr, "warning: %s\n", frailscan_context_warning(ctx, i));
    }
    const char *page = NULL;
    check(frailscan_report_render(ctx, report, FRAILSCAN_FORMAT_HTML, NULL, &page));
    fputs(page, stdout);

    frailscan_report_free(report);
    frailscan_analysis_free(analysis);
    frailscan_context_free(ctx);
    return 0;
}
