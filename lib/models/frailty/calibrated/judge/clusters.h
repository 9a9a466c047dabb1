/* The calibrated verdict on the clusters that the published scan lists. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_JUDGE_CLUSTERS_H
#define FS_MODELS_FRAILTY_CALIBRATED_JUDGE_CLUSTERS_H

#include "models/frailty/calibrated/statistic.h"

/* Gives each of the `found` windows its verdict, and its cluster a calibration statistic and an
 * effect. `events` are the observed ones, by unit. */
frailscan_status fs_clusters_score(fs_statistic *statistic, const double *events, int64_t count,
                                   const fs_found *found, fs_verdict *verdicts,
                                   fs_cluster *clusters);

/* Completes a scored cluster that has its p-value, given the `critical` statistic: its interval,
 * and the unit that it rests on. */
frailscan_status fs_cluster_conclude(fs_statistic *statistic, const fs_found *found,
                                     const fs_verdict *verdict, double critical,
                                     fs_cluster *cluster);

#endif
