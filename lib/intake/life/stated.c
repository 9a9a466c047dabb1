#include <stdio.h>
#include <string.h>

#include "intake/life/finder.h"

static struct fs_excerpt list_columns(const fs_life_finder *self)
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

frailscan_status fs_refuse_layout(fs_life_finder *self, const char *lack, const char *advice)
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

bool fs_is_sex_name(const char *name)
{
    fs_facts facts = fs_facts_in_title(name);
    return facts.topic == FS_TOPIC_SEX ||
           (!facts.has_other_words && (facts.sexes == FS_MALE || facts.sexes == FS_FEMALE));
}

/* False if `key` is not one that life_table_columns takes. */
static bool assign(fs_life_finder *self, int32_t i, const char *key)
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

static frailscan_status refuse_item(const fs_life_finder *self, const char *item)
{
    return FS_BAD_ARGUMENT(
        self->reading->ctx,
        "`life_table_columns` does not take \"%s\". It takes age, year, rate, qx, prob, male, "
        "female or a name in `life_table_by`, each with =COLUMN; values=rate, qx or prob; "
        "per=NUMBER; and only=COLUMN:VALUE",
        fs_snippet_of(item).text);
}

static frailscan_status refuse_name(fs_life_finder *self, const char *name)
{
    char lack[sizeof(fs_snippet) + 16];
    snprintf(lack, sizeof lack, "no column \"%s\"", fs_snippet_of(name).text);
    return fs_refuse_layout(self, lack, "Correct `life_table_columns`");
}

static frailscan_status name_columns(fs_life_finder *self, const char *key, const char *name)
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
    if (!found && find_shared(layout, key) >= 0 && fs_is_sex_name(name)) {
        layout->shared_sex = find_shared(layout, key);
        return FRAILSCAN_OK;
    }
    return found ? FRAILSCAN_OK : refuse_name(self, name);
}

static frailscan_status keep_only(fs_life_finder *self, char *condition)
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

static frailscan_status take_item(fs_life_finder *self, char *item)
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
static frailscan_status take_setting(fs_life_finder *self)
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
static frailscan_status take_roles(fs_life_finder *self)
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

frailscan_status fs_take_stated_columns(fs_life_finder *self)
{
    FS_TRY(take_roles(self));
    return take_setting(self);
}
