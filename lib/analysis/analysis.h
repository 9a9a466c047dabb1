/* The inside of an analysis: what it was given, and its last job. */
#ifndef FS_ANALYSIS_ANALYSIS_H
#define FS_ANALYSIS_ANALYSIS_H

#include "analysis/inputs.h"
#include "catalogue/given.h"
#include "text/print.h"

struct frailscan_analysis {
    fs_arena arena;
    fs_settings values;
    fs_arena *value_arenas; /* one for each value, so that setting it again frees the old */
    fs_input *inputs;
    fs_fact *facts; /* of the caller */

    fs_arena map_arena; /* these three are those of frailscan_analysis_set_map, or NULL */
    const frailscan_polygons *polygons;
    const frailscan_graph *graph;
    const frailscan_weights *weights;

    fs_arena design_arena;
    const frailscan_weights *design_weights; /* or NULL */

    struct fs_run *run;
    fs_arena chosen; /* what frailscan_analysis_choose gave out */
    fs_text catalogue;
};

/* Opens every public function of an analysis. */
#define FS_ENTER_ANALYSIS(ctx, analysis)                                                           \
    do {                                                                                           \
        FS_ENTER(ctx);                                                                             \
        fs_drop_late_cancel(ctx);                                                                  \
        FS_NEED(ctx, analysis);                                                                    \
    } while (0)

void fs_drop_late_cancel(frailscan_context *ctx);

#endif
