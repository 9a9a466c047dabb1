/* Setting up one scan of the map: sizes, budget, windows, the null fit and workspaces. */
#ifndef FS_SCAN_SCANNER_H
#define FS_SCAN_SCANNER_H

#include "scan/method.h"

/* A job that is ready to sweep. */
typedef struct {
    fs_job job;
    const fs_method *method;
    void *state;
    int32_t threads;
    void **workspaces; /* by thread; each is made on first use */
    fs_arena *arenas;  /* by thread */
    bool calibrates;
    void **calibration_workspaces;
} fs_scanner;

/* `given` has the context, arena, graph, model, options, round and removed units. The scanner must
 * stay where it is, since the model may keep a pointer to its job. */
frailscan_status fs_scanner_start(fs_scanner *self, const fs_job *given);

/* The workspaces of the thread in `slot`, whose context is `worker`. */
frailscan_status fs_scanner_workspace(fs_scanner *self, frailscan_context *worker, int32_t slot,
                                      void **workspace);
frailscan_status fs_scanner_calibration_workspace(fs_scanner *self, frailscan_context *worker,
                                                  int32_t slot, void **workspace);

#endif
