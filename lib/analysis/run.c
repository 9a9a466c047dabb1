/* What every job begins and ends with. */
#include "analysis/run.h"

#include <string.h>

#include "analysis/columns.h"
#include "catalogue/rules.h"
#include "intake/ids.h"
#include "text/words.h"

void fs_release_graph(void *graph)
{
    frailscan_graph_free(graph);
}

void fs_free_data_set(fs_run *run)
{
    frailscan_survival_free(run->patients);
    frailscan_areal_free(run->areal);
    run->patients = NULL;
    run->areal = NULL;
}

void fs_run_free(fs_run *self)
{
    if (self == NULL) {
        return;
    }
    frailscan_curves_free(self->curves);
    frailscan_design_free(self->design);
    frailscan_model_free(self->model);
    fs_free_data_set(self);
    frailscan_intake_free(self->intake);
    frailscan_intake_free(self->second);
    frailscan_options_free(self->options);
    frailscan_weights_free(self->own_weights);
    frailscan_graph_free(self->graph);
    frailscan_ids_free(self->ids);
    fs_arena_free(&self->record.arena);
    fs_arena_free(&self->arena);
}

/* To add a table is to set the setting of its name. */
static frailscan_status settle(fs_run *run)
{
    fs_settings *values = &run->values;
    for (const fs_input *input = run->analysis->inputs; input != NULL; input = input->next) {
        const fs_entry *entry = fs_find_entry(input->key, strcspn(input->key, ":"));
        fs_given_for(values, entry->name)->is_set = true;
    }
    FS_TRY(fs_settle_values(run->ctx, values));
    if (fs_is_set(values, "memory_limit")) {
        run->ctx->memory_limit = (int64_t)fs_count_of(values, "memory_limit");
    }
    fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = "threads"});
    if (fs_is_set(values, "threads")) {
        FS_TRY(frailscan_context_set_threads(run->ctx, (int32_t)fs_count_of(values, "threads")));
    }
    fs_speak_of(run, (fs_subject){0});
    return FRAILSCAN_OK;
}

/* The caller can then show a warning before a long scan, and not only after it. */
static int32_t word_and_report(void *user, const char *stage, int64_t done, int64_t total)
{
    fs_run *run = user;
    fs_speak_of(run, run->subject);
    return run->progress(run->user, stage, done, total);
}

static frailscan_status take_steps(fs_run *run, fs_steps steps, void *arguments)
{
    FS_TRY(settle(run));
    FS_TRY(steps(run, arguments));
    fs_speak_of(run, (fs_subject){0});
    return FRAILSCAN_OK;
}

frailscan_status fs_do_job(frailscan_context *ctx, frailscan_analysis *analysis, unsigned task,
                           fs_steps steps, void *arguments)
{
    frailscan_context_clear_warnings(ctx);
    fs_run_free(analysis->run);
    fs_arena arena = {0};
    fs_settings values = analysis->values;
    values.task = task;
    values.all = FS_COPY(&arena, fs_given, values.n, values.all);
    fs_run *run = analysis->run = FS_NEW(&arena, fs_run, 1);
    if (arena.failed) {
        fs_arena_free(&arena);
        analysis->run = NULL;
        return FS_NO_MEMORY(ctx);
    }
    *run = (fs_run){arena, ctx, analysis, values, .progress = ctx->progress, .user = ctx->user};
    int32_t threads = ctx->threads;
    int64_t memory_limit = ctx->memory_limit;
    ctx->progress = ctx->progress != NULL ? word_and_report : NULL;
    ctx->user = run;
    frailscan_status status = take_steps(run, steps, arguments);
    if (status != FRAILSCAN_OK) {
        status = fs_word_failure(run, status);
    }
    frailscan_model_free(run->model);
    run->model = NULL;
    ctx->threads = threads;
    ctx->memory_limit = memory_limit;
    ctx->progress = run->progress;
    ctx->user = run->user;
    atomic_store(&ctx->cancel, false);
    ctx->job_has_ended = true;
    return status;
}

frailscan_status fs_need_input(fs_run *run, const char *kind, fs_input **input)
{
    *input = fs_find_input(run->analysis->inputs, kind);
    if (*input != NULL && (*input)->n_rows >= 0) {
        return FRAILSCAN_OK;
    }
    fs_speak_of(run, (fs_subject){0});
    return FS_BAD_ARGUMENT(
        run->ctx, "the table `%s` has no columns: add them%s", kind,
        fs_text_of(&run->values, kind) != NULL ? ", since the library opens no file" : "");
}

/* ---- Settings that take effect ---- */

static bool is_on_map(const void *ids, const char *id)
{
    return frailscan_ids_find(ids, id) >= 0;
}

static frailscan_status match_listed(fs_run *run, fs_given *value, int64_t *n, int32_t **units)
{
    FS_TRY(fs_split_value(run->ctx, &run->arena, value, is_on_map, run->ids));
    *n = value->n_items;
    *units = FS_NEW(&run->arena, int32_t, *n);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    for (int32_t i = 0; i < *n; i++) {
        (*units)[i] = frailscan_ids_find(run->ids, value->items[i]);
        if ((*units)[i] < 0) {
            const fs_names *ids = &run->ids->exact;
            return FS_BAD_DATA(run->ctx, -1, "`%s`: \"%s\" is not on the map. The ids in %s are %s",
                               value->entry->name, fs_snippet_of(value->items[i]).text,
                               fs_table_name(run, run->map),
                               fs_excerpt_of(ids->names, ids->count, 3).text);
        }
    }
    return FRAILSCAN_OK;
}

/* From the table of the setting's name, or else from its list; each unit once. */
static frailscan_status find_units(fs_run *run, fs_given *value, fs_target *target)
{
    const char *name = value->entry->name;
    fs_input *input = fs_find_input(run->analysis->inputs, name);
    int64_t n = 0;
    int32_t *units = NULL;
    fs_speak_of(run, (fs_subject){0});
    if (input != NULL) {
        fs_roles roles;
        FS_TRY(fs_find_columns(run, input, &roles));
        FS_TRY(fs_match_units(run, input, roles.fields[0], &units));
        n = input->n_rows;
    } else {
        FS_TRY(match_listed(run, value, &n, &units));
    }
    bool *is_listed = FS_NEW(&run->arena, bool, target->map_units);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    target->units = units;
    target->n_units = 0;
    for (int64_t i = 0; i < n; i++) {
        if (!is_listed[units[i]]) {
            is_listed[units[i]] = true;
            units[target->n_units++] = units[i];
        }
    }
    return n > 0 ? FRAILSCAN_OK : FS_BAD_ARGUMENT(run->ctx, "`%s` names no unit", name);
}

frailscan_status fs_apply_settings(fs_run *run, fs_stage stage)
{
    fs_settings *values = &run->values;
    fs_target target = {run->ctx,     values,
                        run->options, run->patients,
                        run->model,   run->design,
                        run->weights, .map_units = (int32_t)frailscan_graph_unit_count(run->graph)};
    if (stage == FS_ON_DESIGN && run->analysis->design_weights != NULL) {
        target.weights = run->analysis->design_weights;
    }
    for (fs_given *value = values->all; value < values->all + values->n; value++) {
        if (value->is_set && value->entry->type == FS_AS_UNITS &&
            value->entry->act[stage] != NULL) {
            FS_TRY(find_units(run, value, &target));
        }
        fs_speak_of(run, (fs_subject){FS_OF_SETTING, .setting = value->entry->name});
        FS_TRY(fs_apply_value(value, stage, &target));
    }
    fs_speak_of(run, (fs_subject){0});
    return FRAILSCAN_OK;
}
