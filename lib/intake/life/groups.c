#include "intake/life/groups.h"

#include <stdio.h>
#include <string.h>

#include "intake/life/headings.h"

fs_group_namer fs_group_namer_new(fs_arena *arena, int32_t count, int32_t sex,
                                  const char *const *names, const fs_column **columns)
{
    size_t size = 1;
    for (int32_t j = 0; j < count; j++) {
        size_t longest = sizeof(fs_numeral);
        for (int32_t i = 0; columns[j] != NULL && i < columns[j]->n_labels; i++) {
            size_t length = strlen(columns[j]->labels[i]);
            longest = length > longest ? length : longest;
        }
        size += longest + 1;
    }
    return (fs_group_namer){count, sex, names, columns, .key = FS_NEW(arena, char, (int64_t)size)};
}

unsigned fs_sex_of_word(const char *text)
{
    if (fs_is_digit(text[0])) {
        return 0;
    }
    fs_facts facts = fs_facts_in_name(text);
    return facts.has_other_words                  ? 0
           : facts.sexes == (FS_MALE | FS_FEMALE) ? FS_BOTH_SEXES
                                                  : facts.sexes;
}

/* A column named "female" holds yes or no. */
static unsigned sex_of_answer(const char *name, const char *answer)
{
    unsigned named = fs_sex_of_word(name);
    int choice = fs_find_choice("0|1|no|yes|No|Yes|false|true|False|True|FALSE|TRUE", answer);
    if (choice < 0 || (named != FS_MALE && named != FS_FEMALE)) {
        return 0;
    }
    return choice % 2 == 1 ? named : FS_MALE + FS_FEMALE - named;
}

/* Words for the sexes become their numbers. */
static const char *sex_code(fs_group_namer *self, const fs_column *column, const char *code)
{
    unsigned sex = fs_sex_of_word(code);
    sex = sex == 0 && column != NULL ? sex_of_answer(column->name, code) : sex;
    if (sex == FS_MALE || sex == FS_FEMALE) {
        self->coding.as_words = true;
        return sex == FS_MALE ? "1" : "2";
    }
    self->coding.as_numbers |= fs_is_digit(code[0]);
    self->coding.has_0 |= strcmp(code, "0") == 0;
    self->coding.has_2 |= strcmp(code, "2") == 0;
    return code;
}

static const char *text_of(const fs_group_namer *self, int32_t j, int32_t row, fs_numeral *room)
{
    return self->columns[j] != NULL ? fs_life_text(self->columns[j], row, room) : self->stated_sex;
}

char *fs_group_key(fs_group_namer *self, int32_t row)
{
    char *end = self->key;
    for (int32_t j = 0; j < self->count; j++) {
        fs_numeral room;
        char buffer[FS_WHOLE_SIZE];
        const char *code = fs_plain_whole(text_of(self, j, row, &room), buffer);
        code = j == self->sex ? sex_code(self, self->columns[j], code) : code;
        size_t length = strlen(code);
        memcpy(end, code, length + 1);
        end += length;
        *end++ = '\x1f';
    }
    *end = '\0';
    return self->key;
}

const char *fs_group_name(fs_group_namer *self, int32_t row)
{
    size_t used = 0;
    for (int32_t j = 0; j < self->count && used < sizeof self->name; j++) {
        fs_numeral room;
        used += (size_t)snprintf(self->name + used, sizeof self->name - used, "%s%s \"%s\"",
                                 j > 0 ? " and " : "", fs_snippet_of(self->names[j]).text,
                                 fs_snippet_of(text_of(self, j, row, &room)).text);
    }
    return self->name;
}

frailscan_status fs_check_shared(const fs_reading *self, int32_t count)
{
    const struct fs_life_intake *life = self->at_risk != NULL ? self->at_risk->life : NULL;
    if (life != NULL && life->n > 0 && life->n_shared != count) {
        return FS_BAD_ARGUMENT(
            self->ctx, "the life table has %d columns for `life_table_by`, but this table has %d",
            life->n_shared, count);
    }
    return FRAILSCAN_OK;
}

/* ---- The patients' groups ---- */

/* Where the codes are 0 and 1, either sex may be 1. */
static frailscan_status check_coding(frailscan_context *ctx, fs_sex_coding words,
                                     fs_sex_coding numbers, const char *whose)
{
    if (!words.as_words || !numbers.as_numbers) {
        return FRAILSCAN_OK;
    }
    if (numbers.has_0 && !numbers.has_2) {
        return FS_BAD_DATA(ctx, -1,
                           "%s sexes are coded from 0, which does not tell which is male. Write "
                           "them as words, or code both tables alike",
                           whose);
    }
    fs_warn(ctx, "to match the life table, sex 1 is taken as male and 2 as female");
    return FRAILSCAN_OK;
}

static void warn_of_one_sex(frailscan_context *ctx, unsigned sexes)
{
    if (fs_is_one_sex(sexes) && sexes != FS_BOTH_SEXES) {
        fs_warn(ctx,
                "the life table is of %s alone, but is applied to every patient. If they are of "
                "both sexes, give a table of each, and name their column of sex in `life_table_by`",
                sexes == FS_MALE     ? "males"
                : sexes == FS_FEMALE ? "females"
                                     : "one sex");
    }
}

static frailscan_status name_patients(fs_reading *self, fs_group_namer *namer)
{
    const char **names = FS_NEW(self->scratch, const char *, self->table->n_columns);
    const fs_column **columns = FS_NEW(self->scratch, const fs_column *, self->table->n_columns);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    int32_t count = 0;
    for (const fs_column *column = self->columns; column != NULL; column = column->next) {
        if (fs_has_role(column, "life_table_by")) {
            names[count] = column->name;
            columns[count++] = column;
        }
    }
    FS_TRY(fs_check_shared(self, count));
    *namer =
        fs_group_namer_new(self->scratch, count, self->at_risk->life->shared_sex, names, columns);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    return FRAILSCAN_OK;
}

frailscan_status fs_find_groups(fs_reading *self)
{
    const struct fs_life_intake *life = self->at_risk->life;
    if (life->n == 0) {
        return FS_BAD_DATA(self->ctx, -1, "the life table has no rates");
    }
    fs_group_namer namer;
    double *group = NULL;
    FS_TRY(name_patients(self, &namer));
    FS_TRY(fs_add_output(self, "life_table_by", "life_table_group", &group));
    int32_t uncovered = -1;
    for (int32_t i = self->intake->n - 1; i >= 0; i--) {
        int32_t row = self->intake->row[i];
        group[i] = fs_names_find(&life->groups, fs_group_key(&namer, row));
        uncovered = group[i] < 0 ? row : uncovered;
    }
    FS_TRY(check_coding(self->ctx, life->coding, namer.coding, "the patients'"));
    FS_TRY(check_coding(self->ctx, namer.coding, life->coding, "the life table's"));
    if (uncovered >= 0) {
        return FS_BAD_DATA(self->ctx, uncovered,
                           "`row %d`: the life table does not cover %s. Its first group has %s",
                           uncovered, fs_group_name(&namer, uncovered), life->group_names[0]);
    }
    warn_of_one_sex(self->ctx, life->unshared_sexes);
    return FRAILSCAN_OK;
}
