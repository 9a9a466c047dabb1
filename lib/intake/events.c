/* The column that says who had the event. */
#include <string.h>

#include "intake/readers.h"
#include "text/number.h"

const fs_column *fs_status_column(const fs_reading *self)
{
    const fs_column *column = fs_column_for(self, "event");
    return column != NULL ? column : fs_column_for(self, "censored");
}

/* 0 or 1, or -1 for any other label. */
static int truth_of(const char *label)
{
    static const char *const words[] = {"false", "true", "no", "yes", "f", "t", "n", "y"};
    double value = 0;
    if (fs_number_marks(label, &value) != 0) {
        return value == 0 || value == 1 ? (int)value : -1;
    }
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (fs_compare_folded(label, words[i]) == 0) {
            return (int)(i % 2);
        }
    }
    return -1;
}

static bool is_same_code(const char *a, const char *b)
{
    char buffers[2][FS_WHOLE_SIZE];
    bool negative = a[0] == '-' && b[0] == '-';
    return fs_compare_folded(fs_plain_whole(a + negative, buffers[0]),
                             fs_plain_whole(b + negative, buffers[1])) == 0;
}

static const fs_setting *next_value(const fs_reading *self, const fs_column *column,
                                    const fs_setting *last)
{
    return fs_next_setting(self->table, column, "event_value", last);
}

static bool is_listed(const fs_reading *self, const fs_column *column, const char *setting,
                      const char *label)
{
    const fs_setting *value = fs_next_setting(self->table, column, setting, NULL);
    while (value != NULL && !is_same_code(value->value, label)) {
        value = fs_next_setting(self->table, column, setting, value);
    }
    return value != NULL;
}

static int status_of(const fs_reading *self, const fs_column *column, const char *label)
{
    if (is_listed(self, column, "competing", label)) {
        return FS_COMPETING_STATUS;
    }
    if (next_value(self, column, NULL) == NULL) {
        int truth = truth_of(label);
        return truth >= 0 && fs_has_role(column, "censored") ? !truth : truth;
    }
    return is_listed(self, column, "event_value", label);
}

frailscan_status fs_classify_events(fs_reading *self)
{
    const fs_column *column = fs_status_column(self);
    if (column == NULL) {
        return FRAILSCAN_OK;
    }
    self->status = FS_NEW(self->scratch, int8_t, column->n_labels);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t i = 0; i < column->n_labels; i++) {
        self->status[i] = (int8_t)status_of(self, column, column->labels[i]);
    }
    return FRAILSCAN_OK;
}

static bool occurs(const fs_column *column, const fs_uses *uses, const char *code)
{
    for (int32_t i = 0; i < uses->count; i++) {
        if (is_same_code(code, column->labels[uses->label[i]])) {
            return true;
        }
    }
    return false;
}

/* Warns if the one value that counts as censored is an event value but for its spelling. */
static frailscan_status warn_of_twin(fs_reading *self, const fs_column *column, const char *other)
{
    char *spelling = fs_copy_text(self->scratch, other);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    fs_reduce_spelling(spelling);
    for (const fs_setting *value = NULL; (value = next_value(self, column, value)) != NULL;) {
        char *wanted = fs_copy_text(self->scratch, value->value);
        FS_CHECK_ARENA(self->ctx, self->scratch);
        fs_reduce_spelling(wanted);
        if (strcmp(wanted, spelling) == 0) {
            fs_warn(self->ctx,
                    "\"%s\" counts as censored, though it is nearly the `event_value` \"%s\"",
                    fs_snippet_of(other).text, fs_snippet_of(value->value).text);
        }
    }
    return FRAILSCAN_OK;
}

/* A mistyped code would censor its patients unnoticed, so unused and unlisted ones are named. */
static frailscan_status check_values(fs_reading *self, const fs_column *column, const fs_uses *uses)
{
    fs_names others = fs_names_new(self->scratch, uses->count);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    bool has_event = false;
    for (int32_t i = 0; i < uses->count; i++) {
        if (self->status[uses->label[i]] == 0) {
            fs_names_add(&others, column->labels[uses->label[i]]);
        }
        has_event |= self->status[uses->label[i]] == 1;
    }
    struct fs_excerpt listed = fs_excerpt_of(others.names, others.count, 8);
    fs_snippet name = fs_snippet_of(column->name);
    if (!has_event) {
        for (int32_t i = 0; i < uses->count; i++) {
            fs_names_add(&others, column->labels[uses->label[i]]);
        }
        return FS_BAD_DATA(self->ctx, -1, "no row has an `event_value`, since \"%s\" holds only %s",
                           name.text, fs_excerpt_of(others.names, others.count, 8).text);
    }
    for (const fs_setting *value = NULL; (value = next_value(self, column, value)) != NULL;) {
        if (occurs(column, uses, value->value)) {
            continue;
        }
        fs_snippet code = fs_snippet_of(value->value);
        if (self->strict) {
            return FS_BAD_DATA(self->ctx, -1, "no row has the `event_value` \"%s\"", code.text);
        }
        fs_warn(self->ctx, "no row has the `event_value` \"%s\"", code.text);
    }
    if (others.count > 1) {
        fs_warn(self->ctx,
                "these values of \"%s\" all count as censored: %s. List in `missing` any that "
                "means unknown",
                name.text, listed.text);
    }
    return others.count == 1 ? warn_of_twin(self, column, others.names[0]) : FRAILSCAN_OK;
}

/* Adds an output that is 1 where a row has this status. It is looked up by label, since a test of
 * each row compiles to a branch that cannot be predicted. */
static frailscan_status add_indicator(fs_reading *self, const fs_column *column, const char *role,
                                      int status)
{
    double *of_label = FS_NEW(self->scratch, double, column->n_labels);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t label = 0; label < column->n_labels; label++) {
        of_label[label] = self->status[label] == status;
    }
    double *values = NULL;
    FS_TRY(fs_add_output(self, role, role, &values));
    for (int32_t i = 0; i < self->intake->n; i++) {
        values[i] = of_label[column->codes[self->intake->row[i]]];
    }
    return FRAILSCAN_OK;
}

/* A code that no row has is only warned of, since an extract may well have no such event. */
static frailscan_status read_competing(fs_reading *self, const fs_column *column,
                                       const fs_uses *uses)
{
    for (const fs_setting *at = NULL;
         (at = fs_next_setting(self->table, column, "competing", at));) {
        if (is_listed(self, column, "event_value", at->value)) {
            return FS_BAD_ARGUMENT(self->ctx,
                                   "\"%s\" cannot be both an `event_value` and `competing`",
                                   fs_snippet_of(at->value).text);
        }
        if (!occurs(column, uses, at->value)) {
            fs_warn(self->ctx, "no row has the `competing` value \"%s\"",
                    fs_snippet_of(at->value).text);
        }
    }
    return add_indicator(self, column, "competing", FS_COMPETING_STATUS);
}

void fs_censor_row(const fs_reading *self, int32_t i)
{
    double *competes = fs_output_values(self->intake, "competing");
    fs_output_values(self->intake, "event")[i] = 0;
    if (competes != NULL) {
        competes[i] = 0;
    }
}

frailscan_status fs_read_events(fs_reading *self, const fs_column *column)
{
    fs_uses uses;
    FS_TRY(fs_find_uses(self, column, &uses));
    for (int32_t i = 0; i < uses.count; i++) {
        if (self->status[uses.label[i]] < 0) {
            return FS_BAD_CELL(self, column, uses.first_row[uses.label[i]],
                               "is not 0/1, true/false or yes/no. Give the column as `event`, and "
                               "the values that mean an event as `event_value`");
        }
    }
    if (fs_setting_value(self->table, column, "competing") != NULL) {
        FS_TRY(read_competing(self, column, &uses));
    }
    if (next_value(self, column, NULL) != NULL) {
        FS_TRY(check_values(self, column, &uses));
    }
    return add_indicator(self, column, "event", 1);
}
