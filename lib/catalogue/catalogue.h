/* The catalogue of settings. Parsing, checking, the record's options, --help, the man page and the
 * bindings' help all follow from it, so a new setting is one row in a file of settings/. */
#ifndef FS_CATALOGUE_CATALOGUE_H
#define FS_CATALOGUE_CATALOGUE_H

#include "base/arena.h"
#include "frailscan/frailscan.h"
#include "text/list.h"

/* What is to be done, as the command's subcommands name it. */
enum fs_task {
    FS_SCAN = 1 << 0,
    FS_GRAPH = 1 << 1,
    FS_SIMULATE = 1 << 2,
    FS_POWER = 1 << 3,
    FS_REPORT = 1 << 4,

    FS_SCANS = FS_SCAN | FS_POWER,
    FS_DESIGNS = FS_SIMULATE | FS_POWER,
    FS_MAPPED = FS_SCANS | FS_GRAPH | FS_SIMULATE
};
#define FS_TASK_NAMES "scan|graph|simulate|power|report"

/* What a model or a design is. */
enum fs_trait {
    FS_OF_TIMES = 1 << 0,
    FS_OF_VALUES = 1 << 1,
    FS_OF_POISSON = 1 << 2,
    FS_OF_BERNOULLI = 1 << 3,
    FS_OF_CASES_ALONE = 1 << 4,
    FS_WITH_FRAILTY = 1 << 5,
    FS_WITH_BASELINE = 1 << 6, /* a hazard that is piecewise constant */
    FS_WITH_CONSTANTS = 1 << 7,
    FS_WITH_WEIGHTS = 1 << 8,

    FS_ANY_MODEL = 0,
    FS_OF_COUNTS = FS_OF_POISSON | FS_OF_BERNOULLI,
    FS_OF_EVENTS = FS_OF_TIMES | FS_OF_COUNTS
};

typedef enum {
    FS_AS_SWITCH,
    FS_AS_TEXT,
    FS_AS_TEXTS, /* a flag that may be repeated */
    FS_AS_LIST,  /* texts between commas */
    FS_AS_COLUMN,
    FS_AS_COLUMNS,
    FS_AS_TABLE, /* is given by adding that table, and its value only names it */
    FS_AS_TABLES,
    FS_AS_UNITS, /* ids between commas, or a table of them */
    FS_AS_INPUT, /* a file that the command reads */
    FS_AS_OUTPUT,
    FS_AS_CHOICE, /* a word of the form, as in "a|b", whose place is the value of the library's enum
                   */
    FS_AS_COUNT,  /* a whole number that fits 32 bits */
    FS_AS_COUNTS, /* as many, between commas, as the form has */
    FS_AS_SEED,
    FS_AS_NUMBER,
    FS_AS_NUMBERS,
    FS_AS_BYTES
} fs_setting_type;
#define FS_TYPE_NAMES                                                                              \
    "switch|text|texts|list|column|columns|table|tables|units|input|output|choice|count|counts|"   \
    "seed|number|numbers|bytes"

enum fs_mark {
    FS_IMPLIED = 1 << 0,   /* its default is left to the code that it concerns, and not recorded */
    FS_OF_FILES = 1 << 1,  /* only the command acts on it */
    FS_UNRECORDED = 1 << 2 /* it cannot change a result */
};

typedef struct fs_settings fs_settings;

/* What a setting acts on. `units` are those of a setting of the type FS_AS_UNITS. */
typedef struct {
    frailscan_context *ctx;
    const fs_settings *values;
    frailscan_options *options;
    frailscan_survival *patients;
    frailscan_model *model;
    frailscan_design *design;
    const frailscan_weights *weights;
    int32_t map_units;
    int64_t n_units;
    const int32_t *units;
} fs_target;

/* The stages of a job at which settings act, each in the catalogue's order. */
typedef enum { FS_ON_OPTIONS, FS_ON_PATIENTS, FS_ON_MODEL, FS_ON_DESIGN, FS_N_STAGES } fs_stage;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of a row. */
typedef struct {
    const char *name;
    fs_setting_type type;
    const char *form; /* of its value, for the help; NULL for a switch, and for the model's name */
    unsigned tasks;
    unsigned traits;      /* the model needs one of these */
    const char *fallback; /* the default, as it would be typed */
    const char *help;     /* a phrase */
    const char *more;     /* sentences, for the manuals */
    unsigned marks;

    /* Each is a list of conditions, such as "start,age", "report|save" or "shape=ellipses". A
     * setting that is only idle draws a warning from a lenient caller, and a refusal from others.
     */
    const char *needs, *excludes, *idle_without, *idle_with;

    /* How it takes effect, and is held to its bounds: by a setter of the public interface, or by a
     * function for its stage. A column, a table or a setting of the intake needs none. */
    frailscan_status (*option_count)(frailscan_context *, frailscan_options *, int64_t);
    frailscan_status (*option_number)(frailscan_context *, frailscan_options *, double);
    frailscan_status (*patients_number)(frailscan_context *, frailscan_survival *, double);
    frailscan_status (*model_number)(frailscan_context *, frailscan_model *, double);
    frailscan_status (*model_pair)(frailscan_context *, frailscan_model *, double, double);
    frailscan_status (*design_number)(frailscan_context *, frailscan_design *, double);
    frailscan_status (*design_pair)(frailscan_context *, frailscan_design *, double, double);
    frailscan_status (*act[FS_N_STAGES])(const fs_target *);
} fs_entry;

/* Rows under one heading of the help, ended by one with no name. */
typedef struct {
    const char *heading;
    const fs_entry *entries;
} fs_group;

extern const fs_entry FS_DATA_SETTINGS[], FS_TIME_SETTINGS[], FS_MAP_SETTINGS[],
    FS_DESIGN_SETTINGS[], FS_MODEL_SETTINGS[], FS_FRAILTY_SETTINGS[], FS_WEIGHT_SETTINGS[],
    FS_WINDOW_SETTINGS[], FS_INFERENCE_SETTINGS[], FS_FILE_SETTINGS[], FS_OUTPUT_SETTINGS[];

/* Ended by one with no heading. A setting comes after any on whose default it depends. */
extern const fs_group FS_GROUPS[];

/* The setting whose name is the first `length` bytes of `name`, or NULL. */
const fs_entry *fs_find_entry(const char *name, size_t length);

/* The same for a whole name, which is refused with the nearest known one. */
frailscan_status fs_need_entry(frailscan_context *ctx, const char *name, const fs_entry **entry);

/* As "a|b|c". */
fs_choices fs_choices_of(const fs_entry *entry);

/* The traits of the model, or of the design, that is the choice at `place` of `kind`; 0 past the
 * last. */
unsigned fs_traits_at(const fs_entry *kind, int place);

#endif
