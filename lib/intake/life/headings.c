#include "intake/life/headings.h"

#include <string.h>

const char *fs_life_text(const fs_column *column, int32_t row, fs_numeral *room)
{
    if (row < 0) {
        return column->name;
    }
    int32_t label = fs_code_at(column, row);
    if (label >= 0 || isnan(fs_number_at(column, row))) {
        return label >= 0 ? column->labels[label] : "";
    }
    *room = fs_numeral_of(column->numbers[row]);
    return room->text;
}

bool fs_is_headed(const fs_headings *top, const fs_heading *heading, const char *name)
{
    fs_numeral room;
    for (int32_t row = -1; row < top->first_row; row++) {
        const char *text = fs_life_text(heading->given, row, &room);
        bool has_prefix = strncmp(text, "X_", 2) == 0; /* as R's read.csv puts before _age */
        if (fs_compare_folded(text, name) == 0 ||
            (has_prefix && fs_compare_folded(text + 1, name) == 0)) {
            return true;
        }
    }
    return false;
}

static bool names_key(const fs_facts *facts)
{
    return !facts->has_other_words &&
           (facts->topic == FS_TOPIC_AGE || facts->topic == FS_TOPIC_YEAR);
}

/* Ages may also head the columns, but then beside a word such as "Year". */
static bool is_data(const fs_reading *self, int32_t row)
{
    bool has_number = false;
    for (const fs_column *column = self->table->columns; column != NULL; column = column->next) {
        fs_numeral room;
        const char *text = fs_life_text(column, row, &room);
        fs_facts facts = fs_facts_in_name(text);
        double number = 0;
        bool is_number = fs_number_marks(text, &number) != 0;
        if (is_number ? facts.years.first == 0 : fs_parse_ages(text, &(fs_span){0, 0})) {
            has_number = true;
        } else if (names_key(&facts) && facts.years.first == 0) {
            return false;
        }
    }
    return has_number;
}

/* Such as "", "Unnamed: 3" and "X.1". */
static bool says_nothing(const fs_facts *facts)
{
    return !facts->has_other_words && facts->sexes == 0 && facts->measure == FS_NO_MEASURE &&
           (facts->topic == FS_NO_TOPIC || facts->topic == FS_TOPIC_X) && facts->years.first == 0 &&
           facts->per == 0;
}

/* Fills in what `known` does not say. */
static void add_facts(fs_facts *known, const fs_facts *more)
{
    known->sexes = known->sexes == 0 && fs_is_one_sex(more->sexes) ? more->sexes : known->sexes;
    known->years = known->years.first == 0 ? more->years : known->years;
    known->per = known->per == 0 ? more->per : known->per;
    if (known->measure == FS_NO_MEASURE && !known->has_other_words) {
        known->measure = more->measure;
    }
}

/* The lowest line that says anything names the column. Higher ones may add to it. */
static void add_own_line(fs_reading *self, fs_heading *heading, const char *text,
                         const fs_facts *facts)
{
    fs_facts *known = &heading->facts;
    bool is_first = says_nothing(known);
    if (heading->column.name == NULL ||
        (is_first && !says_nothing(facts) && heading->ages.first < 0)) {
        heading->column.name = fs_copy_text(self->scratch, text);
        heading->ages.first = fs_parse_ages(text, &heading->ages) ? heading->ages.first : -1;
    }
    if (is_first && (known->topic == FS_NO_TOPIC || facts->topic != FS_NO_TOPIC)) {
        *known = *facts;
        known->sexes = facts->sexes == (FS_MALE | FS_FEMALE) ? FS_BOTH_SEXES : facts->sexes;
    } else {
        add_facts(known, facts);
    }
}

/* A line whose only words are in one cell is a title, unless they name the ages or the years. */
static const fs_column *find_title(const fs_reading *self, int32_t row)
{
    const fs_column *only = NULL;
    bool is_key = false;
    for (const fs_column *column = self->table->columns; column != NULL; column = column->next) {
        fs_numeral room;
        const char *text = fs_life_text(column, row, &room);
        fs_facts facts = fs_facts_in_name(text);
        bool is_age = row < 0 ? strcmp(text, "x") == 0 : fs_compare_folded(text, "x") == 0;
        if (says_nothing(&facts) && !is_age) {
            continue;
        }
        if (only != NULL) {
            return NULL;
        }
        only = column;
        is_key = names_key(&facts) && facts.years.first == 0;
    }
    return is_key ? NULL : only;
}

/* Above the lowest line, a heading spans the blank cells to its right, as "Males" does a block. */
static void read_line(fs_reading *self, fs_headings *top, int32_t row, bool spans, fs_facts *aside)
{
    fs_facts spanning = {0};
    for (fs_heading *at = top->headings; at < top->headings + top->count; at++) {
        fs_numeral room;
        const char *text = fs_life_text(at->given, row, &room);
        fs_facts facts = fs_facts_in_name(text);
        facts = spans && facts.has_other_words ? fs_facts_in_title(text) : facts;
        if (text[0] != '\0') {
            add_own_line(self, at, text, &facts);
        }
        if (spans && !says_nothing(&facts)) {
            spanning = facts;
            aside->sexes |= facts.sexes & (FS_MALE | FS_FEMALE);
            add_facts(aside, &(fs_facts){.years = facts.years});
        } else if (spans && (!says_nothing(&at->facts) || at->ages.first >= 0)) {
            add_facts(&at->facts, &spanning);
        } else if (top->first_row < self->table->n_rows && fs_is_blank(at->given, top->first_row)) {
            spanning = (fs_facts){0}; /* an empty column ends a block */
        }
    }
}

/* Of several titles, the lowest tells the sex, and the highest the rest. But a period outweighs a
 * year, which may be that of publication. */
static void add_higher_title(fs_facts *titles, fs_facts higher)
{
    bool keeps_years =
        titles->years.last > titles->years.first && higher.years.last == higher.years.first;
    fs_facts both = {.sexes = titles->sexes, .years = keeps_years ? titles->years : higher.years};
    both.is_of_cohorts = titles->is_of_cohorts || higher.is_of_cohorts;
    add_facts(&both, &higher);
    add_facts(&both, titles);
    *titles = both;
}

static void add_setting(const fs_reading *self, const char *setting, fs_facts *title)
{
    const char *text = fs_setting_value(self->table, NULL, setting);
    if (text == NULL) {
        return;
    }
    for (const char *at = text; strcmp(setting, "file_name") == 0 && *at != '\0'; at++) {
        text = *at == '/' || *at == '\\' ? at + 1 : text;
    }
    fs_facts facts = fs_facts_in_name(text);
    /* A name such as rates.csv is too loose a word for what the numbers are. */
    facts.measure = facts.measure == FS_QX ? FS_QX : FS_NO_MEASURE;
    facts.per = 0;
    add_facts(title, &facts);
}

static void read_lines(fs_reading *self, fs_headings *top)
{
    fs_facts titles = {0};
    fs_facts aside = {0};
    bool has_header = false;
    for (int32_t row = top->first_row - 1; row >= -1; row--) {
        const fs_column *title = find_title(self, row);
        fs_numeral room;
        if (title != NULL) {
            add_higher_title(&titles, fs_facts_in_title(fs_life_text(title, row, &room)));
        } else {
            read_line(self, top, row, has_header, &aside);
            has_header = true;
        }
    }
    /* A sheet's name tells the period best, and a title the rest. */
    fs_facts sheet = {0};
    add_setting(self, "sheet_name", &sheet);
    top->title = titles;
    top->title.years = sheet.years.first != 0 ? sheet.years : titles.years;
    add_facts(&top->title, &sheet);
    add_facts(&top->title, &aside);
    add_setting(self, "file_name", &top->title);
}

frailscan_status fs_read_headings(fs_reading *self, fs_headings *top)
{
    const frailscan_table *table = self->table;
    *top = (fs_headings){.headings = FS_NEW(self->scratch, fs_heading, table->n_columns)};
    FS_CHECK_ARENA(self->ctx, self->scratch);
    bool has_roles = false;
    for (const fs_column *column = table->columns; column != NULL; column = column->next) {
        fs_heading *heading = &top->headings[top->count++];
        *heading = (fs_heading){*column, column, .ages = {-1, -1}};
        heading->column.name = NULL;
        has_roles |= !fs_has_role(column, "column");
    }
    while (!has_roles && top->first_row < table->n_rows && !is_data(self, top->first_row)) {
        top->first_row++;
    }
    read_lines(self, top);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (fs_heading *at = top->headings; at < top->headings + top->count; at++) {
        at->column.name = at->column.name != NULL ? at->column.name : at->given->name;
    }
    return FRAILSCAN_OK;
}
