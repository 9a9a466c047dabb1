/* From a table's numbers to deaths per person-year in bands of ages. */
#include <string.h>

#include "base/sort.h"
#include "intake/life/cells.h"

static const char *const MEASURE_NAMES[] = {"", "rate", "qx", "prob"};

typedef struct {
    fs_reading *reading;
    fs_life_layout layout;
    struct fs_life_intake *life;
    fs_life_entry *entries;
    int32_t count;
} table_part;

/* ---- What the numbers are ---- */

/* Probabilities of surviving are near 1, and those of dying close with 1. Rates do neither. */
static fs_measure guess_measure(const table_part *self)
{
    int32_t n_known = 0;
    int32_t n_high = 0;
    fs_life_band oldest = {.age = -1};
    bool closes = false;
    for (const fs_life_entry *at = self->entries; at < self->entries + self->count; at++) {
        double value = at->band.rate / (self->layout.per > 0 ? self->layout.per : 1);
        n_known += !isnan(value);
        n_high += value > 0.5 && value <= 1;
        if (at->band.age >= oldest.age) {
            closes = value == 1 && (closes || at->band.age > oldest.age);
            oldest = at->band;
        }
    }
    fs_measure guess = 2 * n_high > n_known ? FS_PROB : closes ? FS_QX : FS_RATE;
    static const char *const words[] = {"", "deaths per person-year", "probabilities of dying",
                                        "probabilities of surviving"};
    fs_measure other = guess == FS_QX ? FS_RATE : FS_QX;
    fs_warn(self->reading->ctx,
            "the life table does not say what its numbers are, so they are taken as %s. If they "
            "are %s, pass `life_table_columns=values=%s`",
            words[guess], words[other], MEASURE_NAMES[other]);
    return guess;
}

/* SEER's probabilities of surviving are per million, and do not say so. But the highest is nearly
 * 1, which no other power of ten would make it. */
static double find_scale(const table_part *self)
{
    double highest = 0;
    for (int32_t i = 0; i < self->count && self->layout.measure == FS_PROB; i++) {
        highest = fmax(highest, self->entries[i].band.rate);
    }
    double scale = 100;
    while (scale < highest && scale < 1e9) {
        scale *= 10;
    }
    return highest > 0.9 * scale ? scale : 1;
}

/* The intake's elements are the numbers as they were given. */
static frailscan_status give_outputs(const table_part *self)
{
    fs_reading *reading = self->reading;
    frailscan_intake *intake = reading->intake;
    intake->n = self->count;
    intake->row = FS_NEW(&intake->arena, int32_t, self->count);
    bool *is_used = FS_NEW(reading->scratch, bool, intake->n_read);
    FS_CHECK_ARENA(reading->ctx, &intake->arena);
    FS_CHECK_ARENA(reading->ctx, reading->scratch);
    const char *names[] = {"age", "year", MEASURE_NAMES[self->layout.measure]};
    double *values[3] = {NULL};
    for (int j = 0; j < 3; j++) {
        FS_TRY(fs_add_output(reading, names[j], names[j], &values[j]));
    }
    for (int32_t i = 0; i < self->count; i++) {
        const fs_life_entry *entry = &self->entries[i];
        values[0][i] = entry->band.age;
        values[1][i] = entry->band.first_year;
        values[2][i] = entry->band.rate;
        intake->row[i] = entry->row;
        intake->n_used += !is_used[entry->row];
        is_used[entry->row] = true;
    }
    return FRAILSCAN_OK;
}

/* ---- Bands ---- */

/* The years from entry i's age to the next of its group and period, or 0 if there is none. */
static int32_t step_after(const table_part *self, int32_t i)
{
    if (i < 0 || i + 1 >= self->count) {
        return 0;
    }
    const fs_life_band *own = &self->entries[i].band;
    const fs_life_band *next = &self->entries[i + 1].band;
    return fs_compare_life_periods(own, next) == 0 ? next->age - own->age : 0;
}

/* A band reaches the next age, unless its label stops short. With no label, a step that is longer
 * than those on both sides is a row left out, as from 56 to 58 among single ages. */
static int32_t width_of(const table_part *self, int32_t i)
{
    const fs_life_entry *entry = &self->entries[i];
    int32_t step = step_after(self, i);
    int32_t before = step_after(self, i - 1);
    int32_t after = step_after(self, i + 1);
    if (step == 0) {
        return before > 0 ? self->entries[i - 1].band.n_ages : 1;
    }
    int32_t most = entry->last_age >= 0 ? entry->last_age - entry->band.age + 1
                   : before > after     ? before
                                        : after;
    return most > 0 && most < step ? most : step;
}

/* The hazard that is constant over the band and gives its probability. Certain death only closes a
 * table, and gives an infinite one. */
static frailscan_status convert(const table_part *self, fs_life_entry *entry, bool is_last)
{
    const fs_column *column = &entry->heading->column;
    double value = entry->band.rate / self->layout.per;
    if (value < 0 || isinf(value)) {
        return FS_BAD_CELL(self->reading, column, entry->row,
                           "is %s. Correct it, or leave it empty",
                           value < 0 ? "negative" : "not a finite number");
    }
    if (self->layout.measure == FS_RATE) {
        entry->band.rate = value;
        return FRAILSCAN_OK;
    }
    if (value > 1) {
        return FS_BAD_CELL(self->reading, column, entry->row,
                           "is not a probability. Say what these numbers are, as in "
                           "`life_table_columns=per=1000` or values=rate");
    }
    double dying = self->layout.measure == FS_QX ? value : 1 - value;
    if (dying == 1 && !is_last && entry->band.age < FS_OLDEST_AGES) {
        return FS_BAD_CELL(self->reading, column, entry->row,
                           "means that nobody survives the year, which has no rate");
    }
    entry->band.rate = fabs(log1p(-dying)) / entry->band.n_ages;
    return FRAILSCAN_OK;
}

static frailscan_status find_rates(table_part *self)
{
    for (int32_t i = 0; i < self->count; i++) {
        self->entries[i].band.n_ages = width_of(self, i);
        FS_TRY(convert(self, &self->entries[i], step_after(self, i) == 0));
    }
    int32_t n_kept = 0;
    for (int32_t i = 0; i < self->count; i++) {
        fs_life_entry entry = self->entries[i];
        if (entry.last_age == FS_OLDEST_AGE) {
            entry.band.n_ages = FS_OPEN_BAND;
        }
        if (!isinf(entry.band.rate)) {
            self->entries[n_kept++] = entry;
        }
    }
    self->count = n_kept;
    return FRAILSCAN_OK;
}

/* ---- Checks ---- */

static frailscan_status refuse_repeat(const table_part *self, const fs_life_entry *entry,
                                      const fs_heading *other)
{
    const struct fs_life_intake *life = self->life;
    const fs_life_band *band = &entry->band;
    const char *advice =
        life->unshared_sexes != 0 && !fs_is_one_sex(life->unshared_sexes)
            ? "It has rates for each sex, so name the patients' column of sex in `life_table_by`"
        : other != NULL && other != entry->heading
            ? "Two columns have one, so choose with `life_table_columns=rate=COLUMN`, or qx="
        : other == NULL && band->first_year == 0
            ? "Give each table its years, in a column, its title or its file's name"
            : "If it goes by another column too, name that in `life_table_by`, or keep one of its "
              "values with `life_table_columns=only=COLUMN:VALUE`; if that column is the year, "
              "pass "
              "year=COLUMN there";
    const char *group = life->n_shared > 0 ? life->group_names[band->group] : NULL;
    return FS_BAD_DATA(self->reading->ctx, entry->row,
                       "`row %d`: the life table has a second cell for %s. %s", entry->row,
                       fs_name_life_cell(band->age, band->first_year, group).text, advice);
}

/* An entry begins with its band, and so compares as that. */
static frailscan_status sort_entries(table_part *self)
{
    fs_life_entry *spare = FS_TO_FILL(self->reading->scratch, fs_life_entry, self->count / 2 + 1);
    FS_CHECK_ARENA(self->reading->ctx, self->reading->scratch);
    fs_sort(self->entries, spare, self->count, sizeof *spare, fs_compare_life_bands, NULL);
    for (const fs_life_entry *at = self->entries + 1; at < self->entries + self->count; at++) {
        if (fs_compare_life_bands(at - 1, at, NULL) == 0) {
            return refuse_repeat(self, at, at[-1].heading);
        }
    }
    return FRAILSCAN_OK;
}

/* The share that survives from birth, l(x), begins at 1 and never rises. That of a year does
 * neither. The entries are in order, and still hold the numbers as given. */
static void warn_of_survivors(const table_part *self)
{
    const fs_life_entry *first = self->entries;
    bool could_be = self->layout.measure == FS_PROB && first->band.rate == self->layout.per;
    int32_t i = 0;
    for (; could_be && step_after(self, i) > 0; i++) {
        could_be = !(first[i + 1].band.rate > first[i].band.rate);
    }
    if (could_be && first[i].band.rate < first->band.rate) {
        fs_warn(self->reading->ctx,
                "the life table's numbers are taken as the probability of surviving each year, but "
                "fall from 1 as those of surviving from birth do. If that is what they are, the "
                "result is wrong: give rates, or probabilities of dying");
    }
}

/* The checks of any life table blame a cell, which is turned into its row. */
static frailscan_status check_rates(const table_part *self)
{
    frailscan_context *ctx = self->reading->ctx;
    fs_arena *scratch = self->reading->scratch;
    int32_t *group = FS_NEW(scratch, int32_t, self->count);
    int32_t *year = FS_NEW(scratch, int32_t, self->count);
    int32_t *age = FS_NEW(scratch, int32_t, self->count);
    int32_t *row = FS_NEW(scratch, int32_t, self->count);
    double *rate = FS_NEW(scratch, double, self->count);
    FS_CHECK_ARENA(ctx, scratch);
    fs_life_cells cells = {
        0, self->life->n_shared > 0 ? group : NULL, year, age, rate, self->life->group_names};
    for (const fs_life_entry *at = self->entries; at < self->entries + self->count; at++) {
        if (!isnan(at->band.rate)) {
            group[cells.n] = at->band.group;
            year[cells.n] = at->band.first_year;
            age[cells.n] = at->band.age;
            row[cells.n] = at->row;
            rate[cells.n++] = at->band.rate;
        }
    }
    if (fs_check_life_rates(ctx, &cells) == FRAILSCAN_OK) {
        return FRAILSCAN_OK;
    }
    char message[FS_MESSAGE_SIZE];
    memcpy(message, ctx->message, sizeof message);
    return FS_BAD_DATA(ctx, row[ctx->index],
                       "`row %d`: %s Say what they are with `life_table_columns=values=qx`, "
                       "values=prob, values=rate or per=1000",
                       row[ctx->index], message);
}

static frailscan_status refuse_emptiness(const table_part *self)
{
    const char *stated = fs_setting_value(self->reading->table, NULL, "life_table_columns");
    return FS_BAD_DATA(
        self->reading->ctx, -1, "the life table has no rates%s",
        stated != NULL && strstr(stated, "only") != NULL
            ? " on the rows that `life_table_columns` keeps. Correct its value"
        : self->layout.shared_sex >= 0
            ? " for each sex: give such a table, or take the sex out of `life_table_by`"
            : "");
}

/* ---- Several tables as one ---- */

static frailscan_status join_earlier(const table_part *self)
{
    fs_reading *reading = self->reading;
    fs_life_band *bands = FS_TO_FILL(reading->scratch, fs_life_band, self->count);
    FS_CHECK_ARENA(reading->ctx, reading->scratch);
    for (int32_t i = 0; i < self->count; i++) {
        bands[i] = self->entries[i].band;
    }
    int32_t repeat = -1;
    FS_TRY(fs_add_life_part(reading, self->life, self->count, bands, &repeat));
    if (self->life->has_years && self->life->lacks_years) {
        return FS_BAD_DATA(reading->ctx, -1,
                           "one part of the life table has years, and another has none. Give each "
                           "its years, in a column, its title or its file's name");
    }
    return repeat < 0 ? FRAILSCAN_OK : refuse_repeat(self, &self->entries[repeat], NULL);
}

frailscan_status fs_read_life_table(fs_reading *self)
{
    table_part part = {self, .life = FS_NEW(&self->intake->arena, struct fs_life_intake, 1)};
    FS_CHECK_ARENA(self->ctx, &self->intake->arena);
    if (self->at_risk != NULL) {
        *part.life = *self->at_risk->life; /* its groups are copied below, and its parts held */
    }
    self->intake->life = part.life;
    FS_TRY(fs_find_life_layout(self, &part.layout));
    FS_TRY(fs_gather_life_entries(self, &part.layout, part.life, &part.entries, &part.count));
    if (part.count == 0) {
        return fs_setting_is_on(self->table, NULL, "optional") ? join_earlier(&part)
                                                               : refuse_emptiness(&part);
    }
    if (part.layout.measure == FS_NO_MEASURE) {
        part.layout.measure = guess_measure(&part);
    }
    if (part.layout.per == 0) {
        part.layout.per = find_scale(&part);
    }
    if (part.layout.top.title.is_of_cohorts) {
        fs_warn(self->ctx, "the life table's title speaks of cohorts, but its years are taken for "
                           "calendar years, not years of birth. Give a period table");
    }
    FS_TRY(give_outputs(&part));
    FS_TRY(sort_entries(&part));
    warn_of_survivors(&part);
    FS_TRY(find_rates(&part));
    FS_TRY(check_rates(&part));
    return join_earlier(&part);
}
