/* The options of a scan, with any windows that the caller lists. */
#include <string.h>

#include "analysis/columns.h"
#include "text/words.h"

static frailscan_status warn_of_twins(fs_run *run)
{
    const fs_names *names = &run->window_names;
    fs_names spellings = fs_names_new(&run->arena, names->count);
    for (int32_t i = 0; i < names->count; i++) {
        char *spelling = fs_copy_text(&run->arena, names->names[i]);
        FS_CHECK_ARENA(run->ctx, &run->arena);
        fs_reduce_spelling(spelling);
        int32_t twin = fs_names_add(&spellings, spelling);
        if (twin < i) {
            fs_warn(run->ctx, "\"%s\" and \"%s\" are taken as two windows",
                    fs_snippet_of(names->names[twin]).text, fs_snippet_of(names->names[i]).text);
            break;
        }
    }
    return FRAILSCAN_OK;
}

/* Numbers the windows in order of first mention. A window's rows are chained from the last: each
 * array has 1 + a row, or 0. */
static frailscan_status chain_rows(fs_run *run, const fs_input *input, const fs_field *window,
                                   int32_t *last, int32_t *before)
{
    for (int32_t row = 0; row < input->n_rows; row++) {
        fs_numeral room;
        const char *name = fs_field_text(window, row, &room);
        if (name[0] == '\0') {
            return FS_BAD_DATA(run->ctx, row, "`row %d` names no window. Fill it in", row);
        }
        int32_t number = fs_names_find(&run->window_names, name);
        char *copy = number < 0 ? fs_copy_text(&run->arena, name) : NULL;
        FS_CHECK_ARENA(run->ctx, &run->arena);
        number = number < 0 ? fs_names_add(&run->window_names, copy) : number;
        before[row] = last[number];
        last[number] = row + 1;
    }
    return warn_of_twins(run);
}

static frailscan_status add_windows(fs_run *run, const fs_input *input)
{
    fs_arena *arena = &run->arena;
    int64_t n_units = frailscan_graph_unit_count(run->graph);
    int32_t *last = FS_NEW(arena, int32_t, input->n_rows);
    int32_t *before = FS_NEW(arena, int32_t, input->n_rows);
    int32_t *members = FS_NEW(arena, int32_t, n_units), *seen_in = FS_NEW(arena, int32_t, n_units);
    run->window_names = fs_names_new(arena, input->n_rows);
    FS_CHECK_ARENA(run->ctx, arena);
    fs_roles roles;
    int32_t *units = NULL;
    FS_TRY(fs_find_columns(run, input, &roles));
    FS_TRY(input->n_rows > 0 ? FRAILSCAN_OK : FS_BAD_DATA(run->ctx, -1, "`table` has no rows"));
    FS_TRY(chain_rows(run, input, fs_field_for(&roles, "window"), last, before));
    FS_TRY(fs_match_units(run, input, fs_field_for(&roles, "unit"), &units));
    fs_speak_of(run, (fs_subject){0});
    for (int32_t window = 0; window < run->window_names.count; window++) {
        int64_t size = 0;
        for (int32_t row = last[window] - 1; row >= 0; row = before[row] - 1) {
            if (seen_in[units[row]] != window + 1) {
                seen_in[units[row]] = window + 1;
                members[size++] = units[row];
            }
        }
        FS_TRY(frailscan_options_add_window(run->ctx, run->options, size, members));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_make_options(fs_run *run)
{
    const fs_settings *values = &run->values;
    FS_TRY(frailscan_options_new(run->ctx, &run->options));
    FS_TRY(fs_apply_settings(run, FS_ON_OPTIONS));
    double replicates = fs_number_of(values, "replicates"), level = fs_number_of(values, "level");
    if (replicates > 0 && 1 / (replicates + 1) > level) {
        fs_warn(run->ctx, "with `replicates=%.0f` no p-value can be as small as the level, %s",
                replicates, fs_show("%g", level).text);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_list_windows(fs_run *run)
{
    fs_input *input = NULL;
    if (!fs_is_set(&run->values, "windows")) {
        return FRAILSCAN_OK;
    }
    FS_TRY(fs_need_input(run, "windows", &input));
    return add_windows(run, input);
}
