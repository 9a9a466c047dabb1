#include "intake/life/layout.h"

#include <stdio.h>
#include <string.h>

typedef enum { UNUSED, AGES, YEARS, RATES, KEYS } use;

typedef struct {
    fs_reading *reading;
    fs_life_layout *layout;
    fs_heading *headings;
    int32_t count;
    use *uses;
    bool is_optional;
    bool is_no_table;
} finder;

static bool has_use(const finder *self, use wanted)
{
    for (int32_t i = 0; i < self->count; i++) {
        if (self->uses[i] == wanted) {
            return true;
        }
    }
    return false;
}

static struct fs_excerpt list_columns(const finder *self)
{
    enum { MOST = 12 };
    char *names[MOST];
    int32_t count = 0;
    for (int32_t i = 0; i < self->count; i++) {
        const char *name = self->headings[i].column.name;
        if (count < MOST) {
            names[count] = (char *)name;
        }
        count += name[0] != '\0';
    }
    return fs_excerpt_of(names, count, MOST);
}

/* Says what the table has, what it lacks, and how to give that. */
static frailscan_status refuse(finder *self, const char *lack, const char *advice)
{
    self->is_no_table = true;
    return self->is_optional ? FRAILSCAN_OK
                             : FS_BAD_DATA(self->reading->ctx, -1,
                                           "the life table has %s. Its columns are %s. %s", lack,
                                           list_columns(self).text, advice);
}

/* ---- What the caller says ---- */

static int32_t find_shared(const fs_life_layout *layout, const char *name)
{
    for (int32_t i = 0; i < layout->n_shared; i++) {
        if (fs_compare_folded(layout->names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}

static bool is_sex_name(const char *name)
{
    fs_facts facts = fs_facts_in_title(name);
    return facts.topic == FS_TOPIC_SEX ||
           (!facts.has_other_words && (facts.sexes == FS_MALE || facts.sexes == FS_FEMALE));
}

/* False if `key` is not one that life_table_columns takes. */
static bool assign(finder *self, int32_t i, const char *key)
{
    fs_heading *heading = &self->headings[i];
    int32_t shared = find_shared(self->layout, key);
    int choice = fs_find_choice("age|year|male|female|" FS_MEASURES, key);
    if (choice < 0 && (shared >= 0 || strcmp(key, "sex") == 0)) {
        *(shared >= 0 ? &self->layout->shared[shared] : &self->layout->sex) = &heading->column;
        self->uses[i] = KEYS;
    } else if (choice >= 0) {
        self->uses[i] = choice == 0 ? AGES : choice == 1 ? YEARS : RATES;
    }
    if (choice == 2 || choice == 3) {
        heading->facts.sexes = choice == 2 ? FS_MALE : FS_FEMALE;
    } else if (choice > 3) {
        heading->facts.measure = (fs_measure)(choice - 3);
    }
    return choice >= 0 || self->uses[i] == KEYS;
}

static frailscan_status refuse_item(const finder *self, const char *item)
{
    return FS_BAD_ARGUMENT(
        self->reading->ctx,
        "`life_table_columns` does not take \"%s\". It takes age, year, rate, qx, prob, male, "
        "female or a name in `life_table_by`, each with =COLUMN; values=rate, qx or prob; "
        "per=NUMBER; and only=COLUMN:VALUE",
        fs_snippet_of(item).text);
}

static frailscan_status refuse_name(finder *self, const char *name)
{
    char lack[sizeof(fs_snippet) + 16];
    snprintf(lack, sizeof lack, "no column \"%s\"", fs_snippet_of(name).text);
    return refuse(self, lack, "Correct `life_table_columns`");
}

static frailscan_status name_columns(finder *self, const char *key, const char *name)
{
    fs_life_layout *layout = self->layout;
    bool found = false;
    for (int32_t i = 0; i < self->count; i++) {
        if (fs_is_headed(&layout->top, &self->headings[i], name)) {
            found = true;
            FS_TRY(assign(self, i, key) ? FRAILSCAN_OK : refuse_item(self, key));
        }
    }
    double place = 0;
    if (!found && fs_parse_number(name, FS_MARK_POINT, &place) && place >= 1 &&
        place <= self->count) {
        return assign(self, (int32_t)place - 1, key) ? FRAILSCAN_OK : refuse_item(self, key);
    }
    if (!found && find_shared(layout, key) >= 0 && is_sex_name(name)) {
        layout->shared_sex = find_shared(layout, key);
        return FRAILSCAN_OK;
    }
    return found ? FRAILSCAN_OK : refuse_name(self, name);
}

static frailscan_status keep_only(finder *self, char *condition)
{
    char *colon = strchr(condition, ':');
    if (colon == NULL) {
        return refuse_item(self, condition);
    }
    const char *value = fs_trim(colon + 1, colon + strlen(colon));
    const char *name = fs_trim(condition, colon);
    for (int32_t i = 0; i < self->count; i++) {
        if (fs_is_headed(&self->layout->top, &self->headings[i], name)) {
            self->layout->only[i] = value;
            return FRAILSCAN_OK;
        }
    }
    return refuse_name(self, name);
}

static frailscan_status take_item(finder *self, char *item)
{
    char *equals = strchr(item, '=');
    if (equals == NULL) {
        return refuse_item(self, item);
    }
    char *value = fs_trim(equals + 1, equals + strlen(equals));
    const char *key = fs_trim(item, equals);
    if (strcmp(key, "values") == 0) {
        self->layout->measure = (fs_measure)(fs_find_choice(FS_MEASURES, value) + 1);
        return self->layout->measure != FS_NO_MEASURE ? FRAILSCAN_OK : refuse_item(self, value);
    }
    if (strcmp(key, "per") == 0) {
        return fs_parse_number(value, FS_MARK_POINT, &self->layout->per) && self->layout->per > 0
                   ? FRAILSCAN_OK
                   : refuse_item(self, value);
    }
    return strcmp(key, "only") == 0 ? keep_only(self, value) : name_columns(self, key, value);
}

/* A comma ends an item only if another with its = follows, so a name may hold commas. */
static frailscan_status take_setting(finder *self)
{
    const char *stated = fs_setting_value(self->reading->table, NULL, "life_table_columns");
    char *item = stated != NULL ? fs_copy_text(self->reading->scratch, stated) : NULL;
    FS_CHECK_ARENA(self->reading->ctx, self->reading->scratch);
    for (char *at = item; at != NULL && (at = strchr(at, ',')) != NULL; at++) {
        if (at[1 + strcspn(at + 1, ",=")] == '=') {
            *at = '\0';
            FS_TRY(take_item(self, item));
            item = at + 1;
        }
    }
    return item != NULL ? take_item(self, item) : FRAILSCAN_OK;
}

/* The shared columns are named by a setting, or have their role. Of the roles rate, qx and prob,
 * the first that the table has counts. */
static frailscan_status take_roles(finder *self)
{
    const frailscan_table *table = self->reading->table;
    fs_life_layout *layout = self->layout;
    int64_t most = self->count;
    for (const fs_setting *at = NULL; (at = fs_next_setting(table, NULL, "shared", at));) {
        most++;
    }
    layout->names = FS_NEW(self->reading->scratch, const char *, most);
    layout->shared = FS_NEW(self->reading->scratch, const fs_column *, most);
    FS_CHECK_ARENA(self->reading->ctx, self->reading->scratch);
    for (const fs_setting *at = NULL; (at = fs_next_setting(table, NULL, "shared", at));) {
        layout->names[layout->n_shared++] = at->value;
    }
    int32_t best = -1;
    for (int32_t i = 0; i < self->count; i++) {
        const fs_column *column = &self->headings[i].column;
        if (fs_has_role(column, "life_table_by")) {
            layout->names[layout->n_shared] = column->name;
            layout->shared[layout->n_shared++] = column;
            self->uses[i] = KEYS;
        } else if (fs_find_choice(FS_MEASURES, column->role->name) < 0) {
            assign(self, i, column->role->name);
        } else if (best < 0 || column->role < self->headings[best].column.role) {
            best = i;
        }
    }
    if (best >= 0) {
        assign(self, best, self->headings[best].column.role->name);
    }
    return FRAILSCAN_OK;
}

/* ---- What the headings say ---- */

static const char *first_cell(const finder *self, int32_t i, fs_numeral *room)
{
    return fs_life_text(self->headings[i].given, self->layout->top.first_row, room);
}

/* Whether the column's first cell is one that such a column could have. */
static bool suits(const finder *self, int32_t i, fs_topic topic)
{
    fs_numeral room;
    const char *cell = first_cell(self, i, &room);
    return topic == FS_TOPIC_YEAR  ? fs_facts_in_title(cell).years.first != 0
           : topic == FS_TOPIC_SEX ? true
                                   : fs_parse_ages(cell, &(fs_span){0, 0});
}

/* Takes the columns that have just such a name, one for each block; or else the first that has it
 * among other words, as in "Age at last birthday". */
static void find_keys(finder *self, fs_topic topic, use wanted)
{
    for (int loose = 0; loose < 2 && !has_use(self, wanted); loose++) {
        for (int32_t i = 0; i < self->count; i++) {
            const fs_heading *heading = &self->headings[i];
            bool is_plain = !heading->facts.has_other_words && topic != FS_TOPIC_X;
            if (self->uses[i] == UNUSED && heading->facts.topic == topic &&
                heading->ages.first < 0 && (is_plain || (loose && suits(self, i, topic)))) {
                self->uses[i] = wanted;
                if (!is_plain && topic != FS_TOPIC_X) {
                    return;
                }
            }
        }
    }
}

static int32_t find_topic(const finder *self, fs_topic topic)
{
    for (int32_t i = 0; i < self->count; i++) {
        if (self->uses[i] == UNUSED && self->headings[i].facts.topic == topic) {
            return i;
        }
    }
    return -1;
}

/* The patients' column "female" is not matched with a column of women's rates. */
static bool holds_rates(const finder *self, int32_t i)
{
    fs_numeral room;
    double number = 0;
    return self->headings[i].facts.sexes != 0 &&
           fs_number_marks(first_cell(self, i, &room), &number) != 0 && number != floor(number);
}

static frailscan_status find_shared_column(finder *self, int32_t j)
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
    if (layout->shared_sex < 0 && (is_sex_name(name) || (layout->shared[j] != NULL &&
                                                         is_sex_name(layout->shared[j]->name)))) {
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
    return refuse(self, lack, advice);
}

static frailscan_status find_groups(finder *self)
{
    fs_life_layout *layout = self->layout;
    for (int32_t j = 0; j < layout->n_shared; j++) {
        FS_TRY(find_shared_column(self, j));
    }
    if (layout->shared_sex >= 0 && layout->shared[layout->shared_sex] != NULL) {
        layout->sex = layout->shared[layout->shared_sex];
    }
    int32_t i = find_topic(self, FS_TOPIC_SEX);
    if (layout->sex == NULL && i >= 0) {
        layout->sex = &self->headings[i].column;
        self->uses[i] = KEYS;
    }
    return FRAILSCAN_OK;
}

/* The lower the better: "mx", "rate", "qx", "Probability of dying between ages x and x + 1", and
 * last a column that is headed by its sex, year or age alone. 0 for none of these. */
static int rank_of(const fs_heading *heading, bool has_ages)
{
    const fs_facts *facts = &heading->facts;
    if (!has_ages && heading->ages.first < 0) {
        return 0;
    }
    if (facts->measure != FS_NO_MEASURE) {
        return 2 * ((int)facts->measure + (facts->has_other_words ? FS_PROB : 0)) -
               facts->has_symbol;
    }
    bool may_be = facts->sexes != 0 || facts->years.first != 0 || facts->topic == FS_TOPIC_VALUE;
    return !facts->has_other_words && (may_be || !has_ages) ? 4 * FS_PROB + 1 : 0;
}

static void find_rates(finder *self)
{
    bool has_ages = has_use(self, AGES);
    int best = 0;
    for (int32_t i = 0; i < self->count; i++) {
        int rank = self->uses[i] == UNUSED ? rank_of(&self->headings[i], has_ages) : 0;
        best = rank > 0 && (best == 0 || rank < best) ? rank : best;
    }
    for (int32_t i = 0; i < self->count && best > 0; i++) {
        if (self->uses[i] == UNUSED && rank_of(&self->headings[i], has_ages) == best) {
            self->uses[i] = RATES;
        }
    }
}

/* Eurostat, Statistics Canada and the WHO give each measure rows of its own. */
static fs_facts choose_indicator(finder *self)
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
static const fs_column *key_of_block(const finder *self, int32_t i, use wanted)
{
    const fs_column *found = NULL;
    for (int32_t j = 0; j < self->count && (j < i || found == NULL); j++) {
        bool begins_run = j == 0 || self->uses[j - 1] != wanted;
        found = self->uses[j] == wanted && begins_run ? &self->headings[j].column : found;
    }
    return found;
}

static frailscan_status gather_rates(finder *self)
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
        if (own->measure != facts.measure || own->per != facts.per ||
            (own->sexes == 0) != (facts.sexes == 0)) {
            return FS_BAD_DATA(
                self->reading->ctx, -1,
                "the life table's columns %td and %td both hold rates, but are not headed alike. "
                "Say which to use, as in `life_table_columns=male=COLUMN,female=COLUMN`",
                layout->rates[0].heading - self->headings + 1, at->heading - self->headings + 1);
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
static frailscan_status fill_down(const finder *self, int32_t i)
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

static bool has_ages_in_headings(const finder *self)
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

static frailscan_status find_columns(finder *self)
{
    FS_TRY(take_roles(self));
    FS_TRY(take_setting(self));
    find_keys(self, FS_TOPIC_AGE, AGES);
    find_keys(self, FS_TOPIC_YEAR, YEARS);
    find_keys(self, FS_TOPIC_X, AGES);
    FS_TRY(find_groups(self));
    if (!has_use(self, RATES)) {
        find_rates(self);
    }
    if (!has_use(self, AGES) && !has_ages_in_headings(self)) {
        return refuse(self, "no column that is known to hold ages",
                      "Name its columns, as in `life_table_columns=age=A,year=Y,rate=R`");
    }
    if (!has_use(self, RATES)) {
        return refuse(self, "ages, but no column that is known to hold rates",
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
    finder search = {self,
                     layout,
                     layout->top.headings,
                     layout->top.count,
                     FS_NEW(self->scratch, use, layout->top.count),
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
