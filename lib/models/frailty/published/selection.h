/* Finding the window with the best Bayes factor. */
#ifndef FS_MODELS_FRAILTY_PUBLISHED_SELECTION_H
#define FS_MODELS_FRAILTY_PUBLISHED_SELECTION_H

#include "models/frailty/published/evidence.h"

/* A window's exact fit. */
typedef struct {
    fs_candidate window; /* it has no chain if no window has been fitted */
    uint8_t *inside;
    fs_lattice lattice;
} fs_refit;

/* Screens all windows and refits the few that may be best; or, if `exhaustive`, refits them all. */
frailscan_status fs_select_window(const fs_job *job, const fs_lattice *null, bool exhaustive,
                                  fs_refit *best);

#endif
