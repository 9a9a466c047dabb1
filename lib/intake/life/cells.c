#include "intake/life/cells.h"

#include <string.h>

#include "base/check.h"
#include "intake/life/groups.h"
#include "text/date.h"

typedef struct {
    fs_reading *reading;
    const fs_life_layout *layout;
    struct fs_life_intake *life;
    fs_group_namer namer;
    bool keeps_totals; /* and leaves out each sex's rates */
    bool has_moved_year;
    fs_life_entry *entries;
    int32_t count;
} gathering;

/* ---- One cell ---- */

static bool is_missing(const gathering *self, const fs_column *column, const char *text)
{
    const frailscan_table *table = self->reading->table;
    for (const fs_setting *at = NULL; (at = fs_next_setting(table, column, "missing", at));) {
        if (fs_is_missing_code(at->value, text)) {
            return true;
        }
    }
    /* These are statistical offices' signs for a figure that they do not have, or withhold. */
    return fs_is_missing_word(text) ||
           fs_find_choice("..|...|…|:|-|–|—|*|x|[x]|[z]|[c]", text) >= 0;
}

/* The decimal marks that some cell of the column can only have. */
static int marks_of(const fs_column *column)
{
    int marks = 0;
    for (int32_t i = 0; i < column->n_labels; i++) {
        int own = fs_number_marks(column->labels[i], &(double){0});
        marks |= own == FS_MARK_EITHER ? 0 : own;
    }
    return marks;
}

/* False if the cell holds words. A missing one gives NaN. */
static bool read_value(const gathering *self, const fs_column *column, int32_t row, int marks,
                       double *value)
{
    fs_numeral room;
    const char *text = fs_life_text(column, row, &room);
    *value = NAN;
    if (is_missing(self, column, text)) {
        return true;
    }
    if (fs_code_at(column, row) < 0) {
        *value = column->numbers[row];
        return true;
    }
    return (marks == FS_MARK_COMMA && fs_parse_number(text, FS_MARK_COMMA, value)) ||
           fs_number_marks(text, value) != 0;
}

static frailscan_status read_years(gathering *self, const fs_column *column, int32_t row,
                                   fs_span *years)
{
    enum { LAST_YEAR = 9999 };
    fs_numeral room;
    const char *text = fs_life_text(column, row, &room);
    double number = fs_number_at(column, row);
    bool is_day = fs_setting_is_on(self->reading->table, column, "calendar") &&
                  fs_code_at(column, row) < 0 && fs_is_likely_day(number);
    if (!is_day && fs_number_marks(text, &number) != 0) {
        bool is_year = number >= 1 && number <= LAST_YEAR && number == floor(number);
        years->first = years->last = is_year ? (int32_t)number : 0;
    } else if (is_day || fs_parse_date(text, FS_DATE_YMD, &number)) {
        fs_date date = fs_date_of((int32_t)floor(number));
        years->first = years->last = date.year;
        if ((date.month > 1 || date.day > 1) && !self->has_moved_year) {
            self->has_moved_year = true;
            fs_warn_of_cell(self->reading, column, row,
                            "is moved to 1 January of its year, as are all the life table's dates");
        }
    } else {
        *years = fs_facts_in_title(text).years;
    }
    return years->first != 0 ? FRAILSCAN_OK
                             : FS_BAD_CELL(self->reading, column, row,
                                           "is not a year, or a period like 2018-2020");
}

/* ---- Sexes and groups ---- */

static unsigned sex_in_column(const fs_column *column, int32_t row)
{
    fs_numeral room;
    char buffer[FS_WHOLE_SIZE];
    const char *code = fs_plain_whole(fs_life_text(column, row, &room), buffer);
    unsigned sex = fs_sex_of_word(code);
    int number = fs_find_choice("1|2", code);
    return sex != 0 ? sex : number >= 0 ? (unsigned)number + 1 : FS_OTHER_SEX_CODE;
}

/* Patients who are not matched by sex get the rates of both sexes together, if there are any. */
static bool prefers_totals(const fs_reading *self, const fs_life_layout *layout)
{
    unsigned sexes = 0;
    for (int32_t i = 0; i < layout->n_rates; i++) {
        sexes |= layout->rates[i].heading->facts.sexes;
    }
    for (int32_t i = 0; layout->sex != NULL && i < layout->sex->n_labels; i++) {
        sexes |= fs_sex_of_word(layout->sex->labels[i]);
    }
    if (layout->shared_sex >= 0 || (sexes & FS_BOTH_SEXES) == 0 || sexes == FS_BOTH_SEXES) {
        return false;
    }
    fs_warn(self->ctx, "the life table's rates for both sexes together are used. For those of each "
                       "sex, name the patients' column of sex in `life_table_by`");
    return true;
}

static frailscan_status refuse_unknown_sex(const gathering *self)
{
    const fs_life_layout *layout = self->layout;
    frailscan_context *ctx = self->reading->ctx;
    if (layout->n_rates == 2) {
        return FS_BAD_DATA(ctx, -1,
                           "the life table has two columns of rates, but does not say which is of "
                           "which sex. If the first is men's, pass "
                           "`life_table_columns=male=%td,female=%td`",
                           layout->rates[0].heading - layout->top.headings + 1,
                           layout->rates[1].heading - layout->top.headings + 1);
    }
    return FS_BAD_DATA(ctx, -1,
                       "the life table names no sex, in a column, a heading, its title or its "
                       "file's name. Name its column with `life_table_columns=sex=COLUMN`, or take "
                       "\"%s\" out of `life_table_by`",
                       fs_snippet_of(layout->names[layout->shared_sex]).text);
}

static frailscan_status add_group(gathering *self, const char *key, const char *name)
{
    fs_arena *arena = &self->reading->intake->arena;
    char *kept = fs_copy_text(arena, key);
    self->life->group_names[self->life->groups.count] = fs_copy_text(arena, name);
    FS_CHECK_ARENA(self->reading->ctx, arena);
    fs_names_add(&self->life->groups, kept);
    return FRAILSCAN_OK;
}

static frailscan_status find_group(gathering *self, int32_t row, unsigned sex, int32_t *group)
{
    if (self->layout->shared_sex < 0) {
        self->life->unshared_sexes |= sex;
    } else if (sex == 0) {
        return refuse_unknown_sex(self);
    }
    self->namer.stated_sex = sex == FS_MALE ? "male" : "female";
    const char *key = fs_group_key(&self->namer, row);
    if (fs_names_find(&self->life->groups, key) < 0) {
        FS_TRY(add_group(self, key, fs_group_name(&self->namer, row)));
    }
    *group = fs_names_find(&self->life->groups, key);
    return FRAILSCAN_OK;
}

/* ---- One column of rates ---- */

/* Tables may stand one below another, each under a line such as "Females" or "2015". Such a line
 * is told from a footnote by the ages' beginning again. */
typedef struct {
    fs_facts current, next;
    int32_t last_age;
} sections;

typedef struct {
    bool is_skipped;
    fs_facts section;
} row_state;

static void note_line(const gathering *self, int32_t row, sections *sofar)
{
    unsigned sexes = 0;
    const fs_headings *top = &self->layout->top;
    for (const fs_heading *at = top->headings; at < top->headings + top->count; at++) {
        fs_numeral room;
        fs_facts facts = fs_facts_in_title(fs_life_text(at->given, row, &room));
        sexes |= facts.sexes;
        sofar->next.years = facts.years.first != 0 ? facts.years : sofar->next.years;
    }
    sofar->next.sexes = fs_is_one_sex(sexes) ? sexes : sofar->next.sexes;
}

static void note_age(sections *sofar, int32_t age)
{
    sofar->current = age <= sofar->last_age ? sofar->next : sofar->current;
    sofar->next = sofar->current;
    sofar->last_age = age;
}

static frailscan_status add_entry(gathering *self, const fs_rate_column *rates,
                                  const fs_facts *section, fs_life_entry entry)
{
    const fs_life_layout *layout = self->layout;
    const fs_facts *own = &rates->heading->facts;
    unsigned sex = layout->sex != NULL ? sex_in_column(layout->sex, entry.row)
                   : own->sexes != 0   ? own->sexes
                                       : section->sexes;
    if (sex == FS_BOTH_SEXES ? layout->shared_sex >= 0 : self->keeps_totals) {
        return FRAILSCAN_OK;
    }
    fs_span years = own->years.first != 0 ? own->years : section->years;
    FS_TRY(rates->year != NULL ? read_years(self, rates->year, entry.row, &years) : FRAILSCAN_OK);
    FS_TRY(find_group(self, entry.row, sex, &entry.band.group));
    entry.band.first_year = years.first;
    entry.band.last_year = years.last;
    self->entries[self->count++] = entry;
    return FRAILSCAN_OK;
}

static void choose_rows(const gathering *self, row_state *rows)
{
    const fs_headings *top = &self->layout->top;
    for (int32_t i = 0; i < top->count; i++) {
        const char *wanted = self->layout->only[i];
        for (int32_t row = 0; wanted != NULL && row < self->reading->table->n_rows; row++) {
            fs_numeral room;
            const char *text = fs_life_text(top->headings[i].given, row, &room);
            rows[row].is_skipped |= fs_compare_folded(text, wanted) != 0;
        }
    }
}

static frailscan_status read_column(gathering *self, const fs_rate_column *rates, bool notes_lines,
                                    row_state *rows)
{
    const fs_life_layout *layout = self->layout;
    const fs_column *column = &rates->heading->column;
    int marks = marks_of(column);
    sections sofar = {layout->top.title, layout->top.title, -1};
    for (int32_t row = layout->top.first_row; row < self->reading->table->n_rows; row++) {
        fs_numeral room;
        fs_span ages = rates->heading->ages;
        double value = NAN;
        bool is_number = read_value(self, column, row, marks, &value);
        const char *age = rates->age != NULL ? fs_life_text(rates->age, row, &room) : "";
        bool has_age = rates->age != NULL ? fs_parse_ages(age, &ages) : !isnan(value);
        if (rows[row].is_skipped || fs_sex_of_word(age) == FS_BOTH_SEXES) {
            continue; /* the second is the total of all ages */
        }
        if (!has_age && !isnan(value) && value != rates->heading->facts.years.first) {
            return FS_BAD_CELL(self->reading, rates->age, row,
                               "is not an age in whole years from 0 to %d, or a band like 45-49",
                               FS_OLDEST_AGE);
        }
        if (has_age && !is_number) {
            return FS_BAD_CELL(self->reading, column, row,
                               "is not a number. Correct it, or leave the cell empty");
        }
        if (has_age) {
            note_age(&sofar, ages.first);
        } else if (notes_lines) {
            note_line(self, row, &sofar);
        }
        rows[row].section = notes_lines ? sofar.current : rows[row].section;
        fs_life_entry entry = {{.age = ages.first, .rate = value}, ages.last, row, rates->heading};
        FS_TRY(has_age ? add_entry(self, rates, &rows[row].section, entry) : FRAILSCAN_OK);
    }
    return FRAILSCAN_OK;
}

static frailscan_status begin_groups(gathering *self, const struct fs_life_intake *earlier)
{
    fs_arena *arena = &self->reading->intake->arena;
    const fs_life_layout *layout = self->layout;
    int64_t most = layout->n_rates > 0 ? 2 * (int64_t)self->reading->table->n_rows : 0;
    most += earlier->groups.count;
    self->life->groups = fs_names_new(arena, most);
    self->life->group_names = FS_NEW(arena, const char *, most);
    FS_CHECK_ARENA(self->reading->ctx, arena);
    for (int32_t g = 0; g < earlier->groups.count; g++) {
        FS_TRY(add_group(self, earlier->groups.names[g], earlier->group_names[g]));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_gather_life_entries(fs_reading *self, const fs_life_layout *layout,
                                        struct fs_life_intake *life, fs_life_entry **entries,
                                        int32_t *count)
{
    int32_t n_rows = self->table->n_rows;
    int64_t most = (int64_t)n_rows * layout->n_rates;
    FS_TRY(fs_check_count(self->ctx, "the life table's cells", most, 0, FS_MAX_COUNT));
    gathering all = {self, layout, life, .entries = FS_TO_FILL(self->scratch, fs_life_entry, most)};
    row_state *rows = FS_NEW(self->scratch, row_state, n_rows);
    const struct fs_life_intake earlier = *life;
    FS_CHECK_ARENA(self->ctx, self->scratch);
    FS_TRY(begin_groups(&all, &earlier));
    *entries = all.entries;
    *count = 0;
    if (layout->n_rates == 0) {
        return FRAILSCAN_OK;
    }
    FS_TRY(fs_check_shared(self, layout->n_shared));
    life->n_shared = layout->n_shared;
    life->shared_sex = layout->shared_sex;
    if (layout->shared_sex >= 0) {
        layout->shared[layout->shared_sex] = layout->sex;
    }
    all.namer = fs_group_namer_new(self->scratch, layout->n_shared, layout->shared_sex,
                                   layout->names, layout->shared);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    all.namer.coding = life->coding;
    choose_rows(&all, rows);
    all.keeps_totals = prefers_totals(self, layout);
    for (int32_t i = 0; i < layout->n_rates; i++) {
        FS_TRY(read_column(&all, &layout->rates[i], i == 0, rows));
    }
    life->coding = all.namer.coding;
    *count = all.count;
    return FRAILSCAN_OK;
}
