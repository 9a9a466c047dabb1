#include "intake/life/layout.h"

#include <stdio.h>
#include <string.h>

#include "intake/life/finder.h"

static bool has_use(const fs_life_finder *self, fs_column_use wanted)
{
    for (int32_t i = 0; i < self->count; i++) {
        if (self->uses[i] == wanted) {
            return true;
        }
    }
    return false;
}

static const char *first_cell(const fs_life_finder *self, int32_t i, fs_numeral *room)
{
    return fs_life_text(self->headings[i].given, self->layout->top.first_row, room);
}

/* Whether the column's first cell is one that such a column could have. */
static bool suits(const fs_life_finder *self, int32_t i, fs_topic topic)
{
    fs_numeral room;
    const char *cell = first_cell(self, i, &room);
    return topic == FS_TOPIC_YEAR ? fs_facts_in_title(cell).years.first != 0
                                  : fs_parse_ages(cell, &(fs_span){0, 0});
}

/* Such as age or mx, or the mx.1 that a data frame makes of a second one. */
static bool has_usual_name(const fs_heading *heading)
{
    fs_snippet name = fs_snippet_of(heading->column.name);
    size_t length = strlen(name.text);
    while (length > 0 && strchr("0123456789._ ", name.text[length - 1]) != NULL) {
        name.text[--length] = '\0';
    }
    return frailscan_life_table_role(name.text)[0] != '\0';
}

/* Takes the columns that have the usual name, one for each block; or else those with another word
 * for it; or else the first that has one among others, as in "Age at last birthday". */
static void find_keys(fs_life_finder *self, fs_topic topic, fs_column_use wanted)
{
    enum { USUAL, PLAIN, LOOSE };
    for (int pass = USUAL; pass <= LOOSE && !has_use(self, wanted); pass++) {
        for (int32_t i = 0; i < self->count; i++) {
            const fs_heading *heading = &self->headings[i];
            if (self->uses[i] != UNUSED || heading->facts.topic != topic ||
                heading->ages.first >= 0) {
                continue;
            }
            if (pass == USUAL   ? has_usual_name(heading)
                : pass == PLAIN ? !heading->facts.has_other_words &&
                                      (topic != FS_TOPIC_X || suits(self, i, topic))
                                : suits(self, i, topic)) {
                self->uses[i] = wanted;
            }
            if (pass == LOOSE && self->uses[i] == wanted) {
                return;
            }
        }
    }
}

static int32_t find_topic(const fs_life_finder *self, fs_topic topic)
{
    for (int32_t i = 0; i < self->count; i++) {
        if (self->uses[i] == UNUSED && self->headings[i].facts.topic == topic) {
            return i;
        }
    }
    return -1;
}

/* The patients' column "female" is not matched with a column of women's rates. */
static bool holds_rates(const fs_life_finder *self, int32_t i)
{
    fs_numeral room;
    double number = 0;
    return self->headings[i].facts.sexes != 0 &&
           fs_number_marks(first_cell(self, i, &room), &number) != 0 && number != floor(number);
}

static frailscan_status find_shared_column(fs_life_finder *self, int32_t j)
{
    fs_life_layout *layout = self->layout;
    const char *name = layout->names[j];
    for (int32_t i = 0; i < self->count && layout->shared[j] == NULL; i++) {
        if ((self->uses[i] == UNUSED || self->uses[i] == KEYS) && !holds_rates(self, i) &&
            fs_is_headed(&layout->top, &self->headings[i], name)) {
            layout->shared[j] = &self->headings[i].column;
            self->uses[i] = KEYS;
        }
    }
    if (layout->shared_sex < 0 &&
        (fs_is_sex_name(name) ||
         (layout->shared[j] != NULL && fs_is_sex_name(layout->shared[j]->name)))) {
        layout->shared_sex = j;
    }
    if (layout->shared[j] != NULL || layout->shared_sex == j) {
        return FRAILSCAN_OK;
    }
    fs_snippet own = fs_snippet_of(name);
    char lack[sizeof own + 48];
    char advice[2 * sizeof own + 128];
    snprintf(lack, sizeof lack, "no column \"%s\" for `life_table_by`", own.text);
    snprintf(advice, sizeof advice,
             "Name it with `life_table_columns=%s=COLUMN`, or with %s=sex if it is the sex",
             own.text, own.text);
    return fs_refuse_layout(self, lack, advice);
}

static frailscan_status find_groups(fs_life_finder *self)
{
    fs_life_layout *layout = self->layout;
    for (int32_t j = 0; j < layout->n_shared; j++) {
        FS_TRY(find_shared_column(self, j));
    }
    if (layout->shared_sex >= 0 && layout->shared[layout->shared_sex] != NULL) {
        layout->sex = layout->shared[layout->shared_sex];
    }
    int32_t i = find_topic(self, FS_TOPIC_SEX);
    bool has_sex_column = layout->sex != NULL;
    if (!has_sex_column && i >= 0) {
        layout->sex = &self->headings[i].column;
        self->uses[i] = KEYS;
    }
    self->needs_sexed_columns = layout->shared_sex >= 0 && i < 0 && !has_sex_column;
    return FRAILSCAN_OK;
}

/* Where only the headings can tell the sexes, a column with none is the last resort. But one that
 * is named as a column of one sex is, is another block, whose heading has been missed. */
static bool is_of_both_sexes(const fs_life_finder *self, const fs_heading *heading)
{
    bool lacks = self->needs_sexed_columns && heading->facts.sexes == 0;
    for (const fs_heading *at = self->headings; lacks && at < self->headings + self->count; at++) {
        lacks = at->facts.sexes == 0 || strcmp(at->column.name, heading->column.name) != 0;
    }
    return lacks;
}

/* The lower the better, or 0 for a column that cannot hold the rates. Usual names come first, then
 * other plain ones, then such as "Probability of dying between ages x and x + 1", and last a column
 * that is headed by its sex, year or age alone. Among equals, rates come before probabilities, and
 * "mx" before "rate". */
static int rank_of(const fs_life_finder *self, int32_t i, bool has_ages)
{
    enum { TIER = 2 * FS_PROB };
    const fs_heading *heading = &self->headings[i];
    const fs_facts *facts = &heading->facts;
    if (self->uses[i] != UNUSED || (!has_ages && heading->ages.first < 0)) {
        return 0;
    }
    int tiers = is_of_both_sexes(self, heading) ? 4 : 0;
    if (facts->measure != FS_NO_MEASURE) {
        tiers += facts->has_other_words ? 2 : !has_usual_name(heading);
        return TIER * tiers + 2 * (int)facts->measure - facts->has_symbol;
    }
    bool may_be = facts->sexes != 0 || facts->years.first != 0 || facts->topic == FS_TOPIC_VALUE;
    return !facts->has_other_words && (may_be || !has_ages) ? TIER * (tiers + 3) + 1 : 0;
}

static void find_rates(fs_life_finder *self)
{
    bool has_ages = has_use(self, AGES);
    int best = 0;
    for (int32_t i = 0; i < self->count; i++) {
        int rank = rank_of(self, i, has_ages);
        best = rank > 0 && (best == 0 || rank < best) ? rank : best;
    }
    for (int32_t i = 0; i < self->count && best > 0; i++) {
        self->uses[i] = rank_of(self, i, has_ages) == best ? RATES : self->uses[i];
    }
}

/* Eurostat, Statistics Canada and the WHO give each measure rows of its own. */
static fs_facts choose_indicator(fs_life_finder *self)
{
    fs_facts best = {0};
    int32_t i = find_topic(self, FS_TOPIC_INDICATOR);
    if (i >= 0 && self->layout->only[i] != NULL) {
        return fs_facts_in_title(self->layout->only[i]);
    }
    const fs_column *column = i >= 0 ? &self->headings[i].column : NULL;
    for (int32_t label = 0; column != NULL && label < column->n_labels; label++) {
        fs_facts facts = fs_facts_in_title(column->labels[label]);
        if (facts.measure != FS_NO_MEASURE &&
            (best.measure == FS_NO_MEASURE || facts.measure < best.measure)) {
            best = facts;
            self->layout->only[i] = column->labels[label];
        }
    }
    return best;
}

/* The nearest such column to the left of `i`, or else the first. */
static const fs_column *key_of_block(const fs_life_finder *self, int32_t i, fs_column_use wanted)
{
    const fs_column *found = NULL;
    for (int32_t j = 0; j < self->count && (j < i || found == NULL); j++) {
        bool begins_run = j == 0 || self->uses[j - 1] != wanted;
        found = self->uses[j] == wanted && begins_run ? &self->headings[j].column : found;
    }
    return found;
}

static frailscan_status gather_rates(fs_life_finder *self)
{
    fs_life_layout *layout = self->layout;
    for (int32_t i = 0; i < self->count; i++) {
        if (self->uses[i] == RATES) {
            layout->rates[layout->n_rates++] = (fs_rate_column){
                &self->headings[i], key_of_block(self, i, AGES), key_of_block(self, i, YEARS)};
        }
    }
    fs_facts facts = layout->rates[0].heading->facts;
    for (const fs_rate_column *at = layout->rates; at < layout->rates + layout->n_rates; at++) {
        const fs_facts *own = &at->heading->facts;
        bool is_alike = own->measure == facts.measure && own->per == facts.per;
        if (!is_alike || (own->sexes == 0) != (facts.sexes == 0)) {
            return FS_BAD_DATA(
                self->reading->ctx, -1,
                "the life table's columns %td and %td both hold rates, but are not headed alike. "
                "%s",
                layout->rates[0].heading - self->headings + 1, at->heading - self->headings + 1,
                is_alike ? "Give each its sex, as in `life_table_columns=male=COLUMN,female=COLUMN`"
                         : "Give them one measure and one scale");
        }
    }
    if (facts.measure == FS_NO_MEASURE) {
        fs_facts said = choose_indicator(self);
        said = said.measure != FS_NO_MEASURE ? said : layout->top.title;
        facts.measure = said.measure;
        facts.per = facts.per != 0 ? facts.per : said.per;
    }
    layout->measure = layout->measure != FS_NO_MEASURE ? layout->measure : facts.measure;
    layout->per = layout->per != 0 ? layout->per : facts.per;
    return FRAILSCAN_OK;
}

/* A spreadsheet merges cells that repeat the one above, and so leaves them blank. A blank age is
 * filled only beside a rate, since notes have none. */
static frailscan_status fill_down(const fs_life_finder *self, int32_t i)
{
    fs_reading *reading = self->reading;
    fs_column *column = &self->headings[i].column;
    int32_t n_rows = reading->table->n_rows;
    int32_t *codes = FS_NEW(reading->scratch, int32_t, n_rows);
    double *numbers = FS_NEW(reading->scratch, double, n_rows);
    FS_CHECK_ARENA(reading->ctx, reading->scratch);
    const fs_column *rates = self->layout->rates[0].heading->given;
    for (int32_t row = 0, above = 0; row < n_rows; row++) {
        bool is_blank = row > self->layout->top.first_row && fs_is_blank(column, row);
        above = is_blank ? above : row;
        int32_t from = self->uses[i] == AGES && fs_is_blank(rates, row) ? row : above;
        codes[row] = fs_code_at(column, from);
        numbers[row] = fs_number_at(column, from);
    }
    column->codes = codes;
    column->numbers = numbers;
    return FRAILSCAN_OK;
}

static bool has_ages_in_headings(const fs_life_finder *self)
{
    int32_t count = 0;
    for (int32_t i = 0; i < self->count; i++) {
        if (self->uses[i] == RATES && self->headings[i].ages.first < 0) {
            return false;
        }
        count += self->uses[i] == RATES;
    }
    return count > 1;
}

static frailscan_status find_columns(fs_life_finder *self)
{
    FS_TRY(fs_take_stated_columns(self));
    find_keys(self, FS_TOPIC_AGE, AGES);
    find_keys(self, FS_TOPIC_YEAR, YEARS);
    find_keys(self, FS_TOPIC_X, AGES);
    FS_TRY(find_groups(self));
    if (!has_use(self, RATES)) {
        find_rates(self);
    }
    if (!has_use(self, AGES) && !has_ages_in_headings(self)) {
        return fs_refuse_layout(self, "no column that is known to hold ages",
                                "Name its columns, as in `life_table_columns=age=A,year=Y,rate=R`");
    }
    if (!has_use(self, RATES)) {
        return fs_refuse_layout(
            self, "ages, but no column that is known to hold rates",
            "Name it with `life_table_columns=rate=COLUMN` for deaths per person-year, "
            "or with qx= for the probability of dying, or prob= for that of surviving");
    }
    FS_TRY(self->is_no_table ? FRAILSCAN_OK : gather_rates(self));
    for (int32_t i = 0; i < self->count && !self->is_no_table; i++) {
        FS_TRY(self->uses[i] != UNUSED && self->uses[i] != RATES ? fill_down(self, i)
                                                                 : FRAILSCAN_OK);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_find_life_layout(fs_reading *self, fs_life_layout *layout)
{
    *layout = (fs_life_layout){.shared_sex = -1};
    FS_TRY(fs_read_headings(self, &layout->top));
    fs_life_finder search = {self,
                             layout,
                             layout->top.headings,
                             layout->top.count,
                             FS_NEW(self->scratch, fs_column_use, layout->top.count),
                             .is_optional = fs_setting_is_on(self->table, NULL, "optional")};
    layout->rates = FS_NEW(self->scratch, fs_rate_column, search.count);
    layout->only = FS_NEW(self->scratch, const char *, search.count);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    if (layout->top.first_row < self->table->n_rows) {
        return find_columns(&search);
    }
    return search.is_optional
               ? FRAILSCAN_OK
               : FS_BAD_DATA(self->ctx, -1, "the life table has no row with an age and a rate");
}
