/* A job's warnings and its failure, with tables, rows and units named as the caller named them. */
#include <string.h>

#include "analysis/run.h"
#include "intake/ids.h"
#include "text/markup.h"

const char *fs_given_name(const fs_run *run, const fs_input *input)
{
    if (input == NULL) {
        return fs_text_of(&run->values, "map");
    }
    const char *name = fs_find_fact(input->facts, "name");
    const fs_entry *entry = fs_find_entry(input->key, strlen(input->key));
    bool has_setting = entry != NULL && entry->type == FS_AS_TABLE;
    return name == NULL && has_setting ? fs_text_of(&run->values, input->key) : name;
}

const char *fs_table_name(const fs_run *run, const fs_input *input)
{
    const char *name = fs_given_name(run, input);
    return name != NULL ? name : input != NULL ? input->key : "the map";
}

static bool is_flag(const char *name, size_t length)
{
    return fs_find_entry(name, length) != NULL;
}

static bool name_row(const void *rows, int64_t row, fs_text *out)
{
    const fs_input *input = rows;
    const char *noun = fs_find_fact(input->facts, "row_noun");
    const char *first_row = fs_find_fact(input->facts, "first_row");
    int32_t first = 0;
    if (row >= input->n_rows ||
        (input->row_names == NULL && (first_row == NULL || !fs_parse_count(first_row, &first)))) {
        return false;
    }
    fs_print(out, "%s ", noun != NULL ? noun : "row");
    if (input->row_names == NULL) {
        fs_print(out, "%.0f", (double)(first + row));
        return true;
    }
    fs_numeral room;
    const char *name = fs_field_text(input->row_names, (int32_t)row, &room);
    fs_print(out, name == room.text ? "%s" : "\"%s\"", name);
    return true;
}

static fs_audience audience_of(const fs_run *run)
{
    const fs_input *input = run->subject.input;
    return (fs_audience){.is_flag = run->values.takes_files ? is_flag : NULL,
                         .n_units = run->ids != NULL ? run->ids->exact.count : 0,
                         .ids = run->ids != NULL ? run->ids->exact.names : NULL,
                         .table = fs_table_name(run, input),
                         .name_row = input != NULL ? name_row : NULL,
                         .rows = input};
}

/* Rewrites `message` in place, after the table's name and `place` if `place` is not NULL. */
static void rewrite(char message[FS_MESSAGE_SIZE], const char *place, const fs_audience *audience)
{
    char worded[FS_MESSAGE_SIZE] = "";
    fs_text out = {.bytes = worded, .capacity = sizeof worded, .is_fixed = true};
    if (place != NULL && strstr(message, "`table`") == NULL) {
        bool has_row = strncmp(message, "`row ", strlen("`row ")) == 0;
        fs_put(&out, audience->table);
        fs_reword(&out, has_row ? "" : place, audience);
        fs_put(&out, has_row ? ", " : ": ");
    }
    fs_reword(&out, message, audience);
    memcpy(message, worded, sizeof worded);
}

/* A warning that has come before is dropped. */
void fs_speak_of(fs_run *run, fs_subject subject)
{
    fs_warnings *warnings = run->ctx->warnings;
    int32_t count = warnings->count;
    warnings->count = run->n_worded;
    for (int32_t i = run->n_worded; i < count; i++) {
        char text[FS_MESSAGE_SIZE];
        const fs_audience audience = audience_of(run);
        memcpy(text, warnings->texts[i], sizeof text);
        rewrite(text, run->subject.kind == FS_OF_TABLE ? "" : NULL, &audience);
        fs_warn(run->ctx, "%s", text);
    }
    run->n_worded = warnings->count;
    run->subject = subject;
}

/* "level is 2" and "it takes times" get the setting's name for their first word. */
static void blame_setting(frailscan_context *ctx, const char *setting)
{
    char message[FS_MESSAGE_SIZE];
    memcpy(message, ctx->message, sizeof message);
    const char *verb = message + strcspn(message, " ");
    fs_setting_type type = fs_find_entry(setting, strlen(setting))->type;
    bool is_one_number = type == FS_AS_NUMBER || type == FS_AS_COUNT;
    if (strncmp(message, "it ", strlen("it ")) == 0 ||
        (is_one_number && strncmp(verb, " is ", strlen(" is ")) == 0)) {
        fs_set_error(ctx, -1, "`%s`%s", setting, verb);
    } else {
        fs_set_error(ctx, -1, "`%s`: %s", setting, message);
    }
}

/* What follows the table's name. The context's index becomes the row, if one is to blame. */
static fs_shown place_of_failure(const fs_run *run)
{
    frailscan_context *ctx = run->ctx;
    if (run->subject.kind == FS_OF_ELEMENTS) {
        bool is_element = ctx->index >= 0 && ctx->index < run->n_elements;
        ctx->index = is_element ? run->element_rows[ctx->index] : -1;
    }
    bool names_its_unit =
        run->subject.kind == FS_OF_UNITS && strncmp(ctx->message, "unit ", strlen("unit ")) == 0;
    if (ctx->index < 0 || run->subject.kind == FS_OF_TABLE || names_its_unit) {
        return (fs_shown){""};
    }
    return fs_show(run->subject.kind == FS_OF_UNITS ? ", `unit %d`" : ", `row %d`",
                   (int)ctx->index);
}

frailscan_status fs_word_failure(fs_run *run, frailscan_status status)
{
    frailscan_context *ctx = run->ctx;
    const fs_subject subject = run->subject;
    fs_speak_of(run, subject);
    const fs_audience audience = audience_of(run);
    if (subject.kind == FS_OF_SETTING &&
        (status == FRAILSCAN_BAD_ARGUMENT || status == FRAILSCAN_BAD_DATA)) {
        blame_setting(ctx, subject.setting);
        /* To the command, whatever a flag's value is refused for is bad usage. */
        status = run->values.takes_files ? FRAILSCAN_BAD_ARGUMENT : status;
    }
    bool has_place = subject.kind > FS_OF_SETTING && status == FRAILSCAN_BAD_DATA;
    const fs_shown place = has_place ? place_of_failure(run) : (fs_shown){""};
    rewrite(ctx->message, has_place ? place.text : NULL, &audience);
    return status;
}

frailscan_status fs_spell_settings(frailscan_context *ctx, const frailscan_analysis *analysis,
                                   frailscan_status status)
{
    if (analysis->values.takes_files) {
        rewrite(ctx->message, NULL, &(fs_audience){.is_flag = is_flag});
    }
    return status;
}
