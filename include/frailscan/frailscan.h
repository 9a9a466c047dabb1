/* libfrailscan: spatial scan statistics for survival and areal data.
 *
 * Begin with frailscan/analysis.h, which does a whole analysis. The other headers are the layer
 * beneath it, where data flows one way: arrays -> graph and data set -> model -> scan -> result ->
 * report.
 *
 * Rules that hold for every function:
 * - One that can fail takes a context first and returns a frailscan_status. On failure the context
 *   holds the cause, a new handle is set to NULL, and the handles passed in are unchanged.
 * - One that cannot fail takes no context, and gives 0, NaN or "" for a NULL handle.
 * - Inputs are copied, so handles may be freed in any order. Freeing NULL does nothing.
 * - Outputs come last. One that comes with others may be NULL if it is not wanted.
 * - A pointer that a handle gives out is valid until that handle is changed or freed.
 * - Units, individuals, clusters and replicates are numbered from 0.
 */
#ifndef FRAILSCAN_FRAILSCAN_H
#define FRAILSCAN_FRAILSCAN_H

#include "frailscan/analysis.h"
#include "frailscan/areal.h"
#include "frailscan/calendar.h"
#include "frailscan/context.h"
#include "frailscan/counts.h"
#include "frailscan/curves.h"
#include "frailscan/design.h"
#include "frailscan/graph.h"
#include "frailscan/ids.h"
#include "frailscan/intake.h"
#include "frailscan/kaplan_meier.h"
#include "frailscan/life_table.h"
#include "frailscan/model.h"
#include "frailscan/options.h"
#include "frailscan/polygons.h"
#include "frailscan/report.h"
#include "frailscan/result.h"
#include "frailscan/scan.h"
#include "frailscan/study.h"
#include "frailscan/survival.h"
#include "frailscan/table.h"
#include "frailscan/version.h"
#include "frailscan/weights.h"

#endif
