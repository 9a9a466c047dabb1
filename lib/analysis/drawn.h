/* Simulated data as tables, whose columns a scan finds with no settings. */
#ifndef FS_ANALYSIS_DRAWN_H
#define FS_ANALYSIS_DRAWN_H

#include "analysis/run.h"

/* Fills run->drawn from the data set that was just drawn, and its design. */
frailscan_status fs_tabulate_draw(fs_run *run);

#endif
