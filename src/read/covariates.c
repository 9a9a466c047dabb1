#include "read/covariates.h"

#include "alloc.h"
#include "read/number.h"
#include "read/values.h"
#include "read/words.h"

#include <stdlib.h>
#include <string.h>

/* Text with many values is more often a name, a date or a number with its unit than a category. */
enum { MAX_UNDECLARED_LEVELS = 30, MAX_LEVELS = 200 };

char *expected_names(const struct data_options *options, const struct map *map,
                     const char *defaults)
{
    const char *given[] = {
        map->id_column, options->unit,  options->covariates, options->factors,   options->time,
        options->start, options->end,   options->event,      options->censored,  options->count,
        options->value, options->cases, options->controls,   options->population};
    char *names = format_string("unit,%s", defaults);
    for (size_t i = 0; i < sizeof given / sizeof given[0]; i++) {
        char *longer = format_string("%s,%s", names, given[i] != NULL ? given[i] : "");
        free(names);
        names = longer;
    }
    return names;
}

/* ---- Picking ---- */

static void add_covariate(struct covariates *covariates, struct column *column, bool is_factor)
{
    for (int32_t i = 0; i < covariates->count; i++) {
        if (covariates->items[i].column == column) {
            covariates->items[i].is_factor |= is_factor;
            return;
        }
    }
    covariates->items = make_room(covariates->items, covariates->count, sizeof *covariates->items);
    covariates->items[covariates->count++] = (struct covariate){column, is_factor};
}

static bool pick_list(struct table *table, const char *list, bool is_factor,
                      struct covariates *covariates, struct failure *failure)
{
    struct ids names = {0};
    bool ok = true;
    split_list(list, &names);
    for (int32_t i = 0; ok && i < names.count; i++) {
        struct column *column = NULL;
        ok = table_select(table, is_factor ? "--factors" : "--covariates", names.names[i], &column,
                          failure);
        if (ok) {
            add_covariate(covariates, column, is_factor);
        }
    }
    ids_free(&names);
    return ok;
}

/* Only the units' column may have a second role, as a factor. */
static bool claim_columns(const struct table *table, const struct covariates *covariates,
                          struct failure *failure)
{
    bool ok = true;
    for (int32_t i = 0; ok && i < covariates->count; i++) {
        struct covariate item = covariates->items[i];
        bool is_unit = item.column->role != NULL && strcmp(item.column->role, "--unit") == 0;
        ok =
            (is_unit && item.is_factor) ||
            table_claim(table, item.is_factor ? "--factors" : "--covariates", item.column, failure);
    }
    return ok;
}

bool pick_covariates(struct table *table, const struct data_options *options,
                     struct covariates *covariates, struct failure *failure)
{
    *covariates = (struct covariates){0};
    return pick_list(table, options->covariates, false, covariates, failure) &&
           pick_list(table, options->factors, true, covariates, failure) &&
           claim_columns(table, covariates, failure);
}

void covariates_free(struct covariates *covariates)
{
    free(covariates->items);
    *covariates = (struct covariates){0};
}

/* ---- Categories ---- */

struct factor {
    struct ids levels;
    struct ids spellings;
    int32_t *level; /* of each row */
    char **sorted;  /* the levels' names; the first is the reference */
};

/* Numbers by value, then words by the alphabet, so that the order of rows does not matter. */
static int compare_levels(const void *left, const void *right)
{
    const char *a = *(char *const *)left;
    const char *b = *(char *const *)right;
    double x = 0;
    double y = 0;
    bool a_is_number = number_marks(a, &x) != 0;
    bool b_is_number = number_marks(b, &y) != 0;
    if (a_is_number != b_is_number) {
        return a_is_number ? -1 : 1;
    }
    if (a_is_number && x != y) {
        return x < y ? -1 : 1;
    }
    int order = compare_folded(a, b);
    return order != 0 ? order : strcmp(a, b);
}

static bool check_new_level(const struct table *table, const struct covariate *covariate,
                            struct factor *factor, int64_t row, struct failure *failure)
{
    const struct ids *levels = &factor->levels;
    const struct column *column = covariate->column;
    if (covariate->is_factor) {
        return levels->count <= MAX_LEVELS ||
               fail_at_cell(table, column, row, failure,
                            "is over the limit of %d categories. Group them", MAX_LEVELS);
    }
    const char *name = levels->names[levels->count - 1];
    int32_t twin = add_spelling(&factor->spellings, name);
    double value = 0;
    if (number_marks(name, &value) != 0) {
        return fail_at_cell(table, column, 0, failure,
                            "is not a number, though line %d has one. Correct it, list it in "
                            "--missing, or name the column in --factors if it holds categories",
                            table->line[row]);
    }
    if (twin < levels->count - 1) {
        return fail_at_cell(table, column, row, failure,
                            "is nearly the same as \"%.60s\". Write them alike, or name the "
                            "column in --factors if they are two categories",
                            levels->names[twin]);
    }
    return levels->count <= MAX_UNDECLARED_LEVELS ||
           fail_at_cell(table, column, row, failure,
                        "is not a number, and the column has over %d such values. Write numbers, "
                        "or name it in --factors if they are categories",
                        MAX_UNDECLARED_LEVELS);
}

static bool find_levels(const struct table *table, const struct covariate *covariate,
                        struct factor *factor, struct failure *failure)
{
    struct ids *levels = &factor->levels;
    for (int64_t row = 0; row < table->n_rows; row++) {
        char buffer[LOOSE_ID_SIZE];
        int32_t known = levels->count;
        factor->level[row] =
            ids_add(levels, loose_id(table_cell(table, covariate->column, row), buffer));
        if (levels->count > known && !check_new_level(table, covariate, factor, row, failure)) {
            return false;
        }
    }
    if (levels->count < 2) {
        return fail_at_cell(table, covariate->column, 0, failure,
                            "is on every row, so the covariate is constant. Leave it out");
    }
    factor->sorted = allocate(levels->count, sizeof(char *));
    memcpy(factor->sorted, levels->names, levels->count * sizeof(char *));
    qsort(factor->sorted, levels->count, sizeof(char *), compare_levels);
    return true;
}

/* A category of one row is usually a slip of the keyboard. */
static void warn_of_lone_level(const struct table *table, const struct column *column,
                               const struct factor *factor, struct failure *failure)
{
    int64_t counts[MAX_LEVELS] = {0};
    for (int64_t row = 0; row < table->n_rows; row++) {
        counts[factor->level[row]]++;
    }
    for (int64_t row = 0; row < table->n_rows; row++) {
        if (counts[factor->level[row]] == 1) {
            failure_warn(failure, "%s, line %d is the only row whose %.80s is \"%.60s\"",
                         table->text.file, table->line[row], column->name,
                         table_cell(table, column, row));
            return;
        }
    }
}

static bool send_indicators(const struct table *table, const struct covariate *covariate,
                            double *values, covariate_sink sink, void *user,
                            struct failure *failure)
{
    struct factor factor = {.level = allocate(table->n_rows, sizeof *factor.level)};
    bool ok = find_levels(table, covariate, &factor, failure);
    if (ok) {
        warn_of_lone_level(table, covariate->column, &factor, failure);
    }
    for (int32_t i = 1; ok && i < factor.levels.count; i++) {
        int32_t level = ids_find(&factor.levels, factor.sorted[i]);
        for (int64_t row = 0; row < table->n_rows; row++) {
            values[row] = factor.level[row] == level;
        }
        char *name = format_string("%s=%s", covariate->column->name, factor.sorted[i]);
        ok = sink(user, name, values, failure);
        free(name);
    }
    ids_free(&factor.levels);
    ids_free(&factor.spellings);
    free(factor.level);
    free(factor.sorted);
    return ok;
}

/* ---- Either kind ---- */

static bool send_numbers(const struct table *table, const struct column *column, double *values,
                         covariate_sink sink, void *user, struct failure *failure)
{
    if (column_numbers(table, column, values, failure)) {
        return sink(user, column->name, values, failure);
    }
    return fail_data(failure, "%s. If the column holds categories, name it in --factors",
                     failure->message);
}

bool send_covariates(const struct table *table, const struct covariates *covariates,
                     covariate_sink sink, void *user, struct failure *failure)
{
    double *values = allocate(table->n_rows, sizeof *values);
    bool ok = true;
    for (int32_t i = 0; ok && i < covariates->count; i++) {
        const struct covariate *covariate = &covariates->items[i];
        /* The first cell says which kind it is, and both readers refuse a mixture. */
        bool numeric = !covariate->is_factor &&
                       number_marks(table_cell(table, covariate->column, 0), values) != 0;
        ok = numeric ? send_numbers(table, covariate->column, values, sink, user, failure)
                     : send_indicators(table, covariate, values, sink, user, failure);
    }
    free(values);
    return ok;
}
