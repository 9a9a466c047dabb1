/* The difficulty is 1,234 and 1.234, which have two readings each. */
#include "read/data/numbers.h"

#include "text/number.h"
#include "text/words.h"

#include <math.h>

/* What a column shows of its decimal mark. */
struct evidence {
    bool of_counts;     /* which are more likely to have thousands than three decimals */
    int marks;          /* those that some cell can only have */
    int doubtful_marks; /* those that stand in cells with two readings */
    int64_t first_doubtful;
    bool has_whole;       /* a number with no mark */
    bool has_unseparated; /* such as 1234: the column does not set off its thousands */
};

static int mark_in(const char *cell)
{
    for (; *cell != '\0'; cell++) {
        if (*cell == '.' || *cell == ',') {
            return *cell == '.' ? FS_MARK_POINT : FS_MARK_COMMA;
        }
    }
    return 0;
}

static void weigh(struct evidence *evidence, const char *cell, int marks, double value, int64_t row)
{
    if (marks != FS_MARK_EITHER) {
        evidence->marks |= marks;
        return;
    }
    int mark = mark_in(cell);
    if (mark == 0) {
        evidence->has_whole = true;
        evidence->has_unseparated |= fabs(value) >= 1000;
    } else {
        evidence->first_doubtful = evidence->doubtful_marks == 0 ? row : evidence->first_doubtful;
        evidence->doubtful_marks |= mark;
    }
}

static bool is_one_mark(int marks)
{
    return marks == FS_MARK_POINT || marks == FS_MARK_COMMA;
}

/* The decimal mark of a column that has doubtful cells, or 0 if the user must say. */
static int decide_mark(const struct table *table, const struct evidence *evidence)
{
    const struct layout *layout = &table->layout;
    int seen = evidence->doubtful_marks;
    if (evidence->marks != 0) {
        return is_one_mark(evidence->marks) ? evidence->marks : table->decimal;
    }
    if (table->decimal != 0) {
        return table->decimal;
    }
    bool plain_csv = seen == FS_MARK_POINT && layout->delimiter == ',';
    if (plain_csv && !evidence->of_counts &&
        (layout->marks == FS_MARK_POINT || layout->marks == 0)) {
        return FS_MARK_POINT;
    }
    if (is_one_mark(seen) && evidence->has_unseparated) {
        return seen;
    }
    /* Other columns may show the mark. But 987 beside 1.234 looks too much like thousands to be
     * read otherwise on their word alone. */
    int mark = layout->marks;
    if (mark == 0 && seen == FS_MARK_POINT && layout->delimiter != ';') {
        mark = FS_MARK_POINT;
    }
    bool like_thousands = evidence->has_whole || evidence->of_counts;
    return is_one_mark(mark) && !(mark == seen && like_thousands) ? mark : 0;
}

/* Why the user should know that the doubtful cells were read with `mark`, or NULL. */
static const char *caveat_of(const struct table *table, const struct evidence *evidence, int mark)
{
    if (table->decimal == 0) {
        bool is_guess = mark != evidence->marks && mark != evidence->doubtful_marks;
        return is_guess ? "--decimal can say otherwise" : NULL;
    }
    if (mark != table->decimal) {
        return "Other values of its column rule out the mark that --decimal gives";
    }
    /* --decimal may be meant for another file. */
    bool disagrees = evidence->marks == 0 && table->layout.marks == (FS_MARK_EITHER ^ mark);
    return disagrees ? "That follows --decimal, though other columns have the other mark" : NULL;
}

static bool settle_doubts(const struct table *table, const struct column *column,
                          const struct evidence *evidence, double *values, struct failure *failure)
{
    int mark = decide_mark(table, evidence);
    if (mark == 0) {
        return fail_at_cell(table, column, evidence->first_doubtful, failure,
                            "may have three decimals, or be in the thousands. Name the decimal "
                            "mark with --decimal point or --decimal comma");
    }
    for (int64_t row = 0; mark == FS_MARK_COMMA && row < table->n_rows; row++) {
        double value = 0;
        if (!isnan(values[row]) &&
            fs_parse_number(table_cell(table, column, row), FS_MARK_COMMA, &value)) {
            values[row] = value;
        }
    }
    const char *caveat = caveat_of(table, evidence, mark);
    if (caveat != NULL) {
        int64_t row = evidence->first_doubtful;
        failure_warn(failure, "%s, line %d: \"%s\" is read as %.15g. %s", table->text.file,
                     table->line[row], table_cell(table, column, row), values[row], caveat);
    }
    return true;
}

static bool is_listed(const struct ids *missing, const char *cell)
{
    for (int32_t i = 0; i < missing->count; i++) {
        if (fs_is_missing_code(missing->names[i], cell)) {
            return true;
        }
    }
    return false;
}

bool find_numbers(const struct table *table, const struct column *column,
                  const struct numbers_wanted *wanted, double *values, int64_t *n_numbers,
                  struct failure *failure)
{
    struct evidence evidence = {.of_counts = wanted->of_counts};
    *n_numbers = 0;
    for (int64_t row = 0; row < table->n_rows; row++) {
        const char *cell = table_cell(table, column, row);
        int marks = fs_number_marks(cell, &values[row]);
        if (marks == 0 || is_listed(wanted->missing, cell)) {
            values[row] = NAN;
        } else {
            weigh(&evidence, cell, marks, values[row], row);
            ++*n_numbers;
        }
    }
    return evidence.doubtful_marks == 0 || settle_doubts(table, column, &evidence, values, failure);
}

bool column_numbers(const struct table *table, const struct column *column, double *values,
                    struct failure *failure)
{
    const struct numbers_wanted wanted = {false, &(struct ids){0}};
    int64_t n_numbers = 0;
    bool ok = find_numbers(table, column, &wanted, values, &n_numbers, failure);
    for (int64_t row = 0; ok && row < table->n_rows; row++) {
        ok = !isnan(values[row]) ||
             fail_at_cell(table, column, row, failure, "is not a number. Correct it");
    }
    return ok;
}
