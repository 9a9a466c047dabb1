/* Choosing a wide table's columns by its header, before any is added. */
#include "analysis/columns.h"
#include "base/check.h"
#include "catalogue/rules.h"

static frailscan_status declare(frailscan_context *ctx, fs_input *draft, int64_t n,
                                const char *const *names)
{
    fs_field *fields = FS_NEW(&draft->arena, fs_field, n);
    for (int32_t i = 0; fields != NULL && i < n; i++) {
        fs_shown number = fs_show("column %d", i + 1);
        const char *name = fs_copy_text(&draft->arena, names[i] != NULL ? names[i] : number.text);
        fields[i] = (fs_field){i + 1 < n ? &fields[i + 1] : NULL, name, i + 1,
                               .is_named = names[i] != NULL};
    }
    FS_CHECK_ARENA(ctx, &draft->arena);
    draft->fields = n > 0 ? fields : NULL;
    draft->n_fields = (int32_t)n;
    draft->is_declared = true;
    return FRAILSCAN_OK;
}

typedef struct {
    int64_t n;
    int32_t *columns;
    const char **roles;
} choice;

/* This is no job: the settings need not go together yet, and the job will give any warning. */
static frailscan_status choose(fs_run *run, const fs_input *draft, fs_arena *arena, choice *chosen)
{
    run->values.task = FS_SCAN;
    fs_given *copy = FS_COPY(&run->arena, fs_given, run->values.n, run->values.all);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    run->values.all = copy;
    run->values.traits = fs_find_traits(&run->values);
    fs_roles roles;
    FS_TRY(fs_choose_columns(run, draft, &roles));
    *chosen =
        (choice){roles.n, FS_NEW(arena, int32_t, roles.n), FS_NEW(arena, const char *, roles.n)};
    FS_CHECK_ARENA(run->ctx, arena);
    for (int32_t i = 0; i < roles.n; i++) {
        chosen->columns[i] = roles.fields[i]->number - 1;
        draft->fields[chosen->columns[i]].is_chosen = true;
        chosen->roles[i] = fs_copy_text(arena, roles.names[i]);
    }
    FS_CHECK_ARENA(run->ctx, arena);
    return FRAILSCAN_OK;
}

static frailscan_status declare_and_choose(frailscan_context *ctx, frailscan_analysis *analysis,
                                           fs_input *draft, int64_t n, const char *const *names,
                                           fs_arena *arena, choice *chosen)
{
    FS_TRY(declare(ctx, draft, n, names));
    int32_t n_warnings = ctx->warnings->count;
    fs_run run = {.ctx = ctx, analysis, analysis->values, .n_worded = n_warnings};
    frailscan_status status = choose(&run, draft, arena, chosen);
    status = status != FRAILSCAN_OK ? fs_word_failure(&run, status) : status;
    ctx->warnings->count = n_warnings;
    fs_arena_free(&run.arena);
    return status;
}

frailscan_status frailscan_analysis_choose(frailscan_context *ctx, frailscan_analysis *analysis,
                                           const char *table, int64_t n, const char *const *names,
                                           int64_t *n_roles, const int32_t **columns,
                                           const char *const **roles)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_TRY(fs_check_count(ctx, "n", n, 0, FS_MAX_COUNT));
    FS_NEED(ctx, names);
    fs_input draft;
    FS_TRY(fs_draft_input(ctx, analysis, table, &draft));
    if (draft.n_rows >= 0) {
        return FS_BAD_ARGUMENT(ctx, "the table \"%s\" has its columns already", table);
    }
    fs_arena arena = {0};
    choice chosen = {0};
    frailscan_status status =
        fs_adopt_draft(ctx, analysis, &draft,
                       declare_and_choose(ctx, analysis, &draft, n, names, &arena, &chosen));
    if (status != FRAILSCAN_OK) {
        fs_arena_free(&arena);
        return status;
    }
    fs_arena_free(&analysis->chosen);
    analysis->chosen = arena;
    FS_GIVE(n_roles, chosen.n);
    FS_GIVE(columns, chosen.columns);
    FS_GIVE(roles, chosen.roles);
    return FRAILSCAN_OK;
}
