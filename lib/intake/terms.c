#include "intake/terms.h"

#include <stdio.h>
#include <string.h>

#include "intake/calendar.h"
#include "intake/readers.h"

enum {
    SURVIVAL = 1 << FRAILSCAN_TABLE_SURVIVAL,
    AREAL = 1 << FRAILSCAN_TABLE_AREAL,
    CURVES = 1 << FRAILSCAN_TABLE_CURVES,
    AT_RISK = 1 << FRAILSCAN_TABLE_AT_RISK,
    LIFE = 1 << FRAILSCAN_TABLE_LIFE,
    MAPPED = SURVIVAL | AREAL | CURVES | AT_RISK,
    ALL = MAPPED | LIFE
};

#define CODES FRAILSCAN_TERM_CODES
#define NUMBERS FRAILSCAN_TERM_NUMBERS
#define COUNTS FRAILSCAN_TERM_COUNTS
#define DATES FRAILSCAN_TERM_DATES
#define SETTING FRAILSCAN_TERM_SETTING
#define LIST FRAILSCAN_TERM_LIST

const fs_term FS_TERMS[] = {
    {"unit", MAPPED, CODES, .read = fs_read_units},
    {"event", SURVIVAL, CODES, .read = fs_read_events},
    {"censored", SURVIVAL, CODES, .read = fs_read_events, .excludes = "event"},
    {"time", SURVIVAL, NUMBERS, .read = fs_read_amounts, .excludes = "end"},
    {"start", SURVIVAL, DATES, .read = fs_read_follow_up, .needs = "end|time"},
    {"end", SURVIVAL, DATES, .needs = "start"},
    {"entry", SURVIVAL, NUMBERS, .read = fs_read_amounts},
    {"age", SURVIVAL, NUMBERS, .read = fs_read_ages, .needs = "start"},
    {"life_table_by", SURVIVAL | LIFE, CODES, .repeats = true},
    {"column", LIFE, CODES, .repeats = true},
    {"age", LIFE, NUMBERS, .read = NULL},
    {"year", LIFE, NUMBERS, .read = NULL},
    {"rate", LIFE, NUMBERS, .read = NULL},
    {"qx", LIFE, NUMBERS, .read = NULL},
    {"prob", LIFE, NUMBERS, .read = NULL},
    {"count", SURVIVAL, COUNTS, .read = fs_read_amounts},
    {"time", CURVES, NUMBERS, .read = fs_read_curve_times},
    {"value", AREAL | CURVES, NUMBERS, .read = fs_read_measures, .excludes = "cases|size"},
    {"cases", AREAL, COUNTS, .read = fs_read_amounts},
    {"population", AREAL, COUNTS, .read = fs_read_amounts, .needs = "cases"},
    {"controls", AREAL, COUNTS, .read = fs_read_amounts, .needs = "cases",
     .excludes = "population"},
    {"size", AREAL, COUNTS, .read = fs_read_amounts, .excludes = "cases"},
    {"count", AREAL, COUNTS, .read = fs_read_amounts, .needs = "value",
     .excludes = "covariates|factors"},
    {"population", AT_RISK, COUNTS, .read = fs_read_amounts},
    {"controls", AT_RISK, COUNTS, .read = fs_read_amounts, .excludes = "population"},
    {"date", SURVIVAL | AREAL | AT_RISK, DATES, .read = fs_read_calendar_dates},
    {"strata", SURVIVAL | AREAL | AT_RISK, CODES, .read = fs_read_strata, .excludes = "value|size",
     .repeats = true},
    {"covariates", SURVIVAL | AREAL, NUMBERS, .read = fs_read_covariate, .repeats = true},
    {"factors", SURVIVAL | AREAL, CODES, .read = fs_read_factor, .repeats = true},

    {"event_value", SURVIVAL, LIST, .excludes = "censored"},
    {"competing", SURVIVAL, LIST, .excludes = "censored"},
    {"period", SURVIVAL, SETTING, .needs = "start"},
    {"time_unit", SURVIVAL, SETTING, .needs = "start", .excludes = "end", .choices = FS_TIME_UNITS},
    {"date_format", SURVIVAL | AREAL, SETTING, .needs = "start|date", .choices = FS_DATE_FORMATS},
    {"date_format", AT_RISK, SETTING, .choices = FS_DATE_FORMATS},
    {"interval", SURVIVAL | AREAL, SETTING, .needs = "date", .choices = FS_INTERVALS},
    {"interval_length", SURVIVAL | AREAL, SETTING, .needs = "date"},
    {"study_period", SURVIVAL, SETTING, .needs = "date"},
    {"study_period", AREAL | AT_RISK, SETTING, .needs = "cases|population|controls|date"},
    {"trend", AREAL, SETTING, .needs = "date", .choices = FS_TRENDS},
    {"model", AREAL, SETTING, .choices = NULL},
    {"closing_date", SURVIVAL, SETTING, .needs = "end"},
    {"life_table_columns", LIFE, SETTING, .choices = NULL},
    {"shared", LIFE, LIST, .choices = NULL},
    {"sheet_name", LIFE, SETTING, .choices = NULL},
    {"file_name", LIFE, SETTING, .choices = NULL},
    {"optional", LIFE, SETTING, .choices = "no|yes"},
    {"missing", ALL, LIST, .choices = NULL},
    {"strict", ALL, SETTING, .choices = "no|yes"},
    {"typed", ALL, SETTING, .choices = "no|yes"},
    {"ordered", ALL, SETTING, .choices = "no|yes"},
    {"calendar", ALL, SETTING, .choices = "no|yes"},
    {"duration", ALL, SETTING, .choices = FS_DURATION_UNITS},
    {"epoch", ALL, SETTING, .choices = "1900|1904"},
};
const size_t FS_N_TERMS = sizeof FS_TERMS / sizeof *FS_TERMS;

static const struct {
    unsigned kinds;
    const char *roles; /* one of these */
} required[] = {
    {MAPPED, "unit"},
    {LIFE, "column|age"},
    {LIFE, "column|rate|qx|prob"},
    {SURVIVAL, "time|start"},
    {SURVIVAL, "event|censored"},
    {CURVES, "time"},
    {CURVES, "value"},
    {AREAL, "value|cases|size|date"},
    {AT_RISK, "population|controls"},
};

const fs_term *fs_find_term(frailscan_table_kind kind, const char *name)
{
    for (size_t i = 0; i < FS_N_TERMS && (unsigned)kind <= FRAILSCAN_TABLE_LIFE; i++) {
        if ((FS_TERMS[i].kinds & 1U << kind) != 0 && strcmp(FS_TERMS[i].name, name) == 0) {
            return &FS_TERMS[i];
        }
    }
    return NULL;
}

frailscan_term frailscan_table_term(frailscan_table_kind kind, const char *name)
{
    const fs_term *term = name != NULL ? fs_find_term(kind, name) : NULL;
    return term != NULL ? term->form : FRAILSCAN_TERM_NONE;
}

/* The first of the roles "a|b" that the table has, or NULL. */
static const char *find_role(const frailscan_table *table, const char *roles)
{
    for (const fs_column *column = table->columns; column != NULL; column = column->next) {
        if (fs_find_choice(roles, column->role->name) >= 0) {
            return column->role->name;
        }
    }
    return NULL;
}

static frailscan_status refuse_lack(frailscan_context *ctx, const char *who, const char *roles)
{
    char list[FS_MESSAGE_SIZE / 4] = "";
    for (size_t used = 0; *roles != '\0' && used < sizeof list;) {
        int length = (int)strcspn(roles, "|");
        used += (size_t)snprintf(list + used, sizeof list - used, "%s`%.*s`",
                                 used > 0 ? " or " : "", length, roles);
        roles += length + (roles[length] == '|');
    }
    return who != NULL ? FS_BAD_ARGUMENT(ctx, "`%s` needs %s", who, list)
                       : FS_BAD_ARGUMENT(ctx, "the table needs a column for %s", list);
}

static frailscan_status check_company(frailscan_context *ctx, const frailscan_table *table,
                                      const fs_term *term)
{
    const char *rival = term->excludes != NULL ? find_role(table, term->excludes) : NULL;
    if (rival != NULL) {
        return FS_BAD_ARGUMENT(ctx, "`%s` cannot be used with `%s`: give one or the other",
                               term->name, rival);
    }
    bool lacks = term->needs != NULL && find_role(table, term->needs) == NULL;
    return lacks ? refuse_lack(ctx, term->name, term->needs) : FRAILSCAN_OK;
}

/* Dated cases can be scanned alone. */
static frailscan_status check_those_at_risk(frailscan_context *ctx, const frailscan_table *table,
                                            bool has_second)
{
    bool has_cases = find_role(table, "cases") != NULL;
    if (has_second && (!has_cases || find_role(table, "population|controls") != NULL)) {
        return FS_BAD_ARGUMENT(ctx, "beside a table of those at risk, the other must have `cases`, "
                                    "and no `population` or `controls` of its own");
    }
    bool lacks = has_cases && !has_second && find_role(table, "population|controls|date") == NULL;
    return lacks ? refuse_lack(ctx, "cases", "population|controls") : FRAILSCAN_OK;
}

/* A start beside a time serves only to place that time in the calendar. */
static frailscan_status check_life_table(frailscan_context *ctx, const frailscan_table *table,
                                         bool has_life_table)
{
    const char *role = find_role(table, "age|life_table_by");
    if (!has_life_table && role != NULL) {
        return refuse_lack(ctx, role, "life_table");
    }
    if (has_life_table && find_role(table, "age") == NULL) {
        return refuse_lack(ctx, "life_table", "age");
    }
    if (find_role(table, "start") == NULL || find_role(table, "end") != NULL || has_life_table ||
        fs_setting_value(table, NULL, "period") != NULL) {
        return FRAILSCAN_OK;
    }
    return find_role(table, "time") == NULL
               ? refuse_lack(ctx, "start", "end")
               : FS_BAD_ARGUMENT(ctx, "`time` cannot be used with `start`, but for a `period` or a "
                                      "`life_table`: give one or the other");
}

frailscan_status fs_check_terms(frailscan_context *ctx, const frailscan_table *table,
                                bool has_second)
{
    if (table->kind == FRAILSCAN_TABLE_SURVIVAL) {
        FS_TRY(check_life_table(ctx, table, has_second));
    } else if (table->kind != FRAILSCAN_TABLE_LIFE) {
        FS_TRY(check_those_at_risk(ctx, table, has_second));
    }
    for (const fs_column *column = table->columns; column != NULL; column = column->next) {
        FS_TRY(check_company(ctx, table, column->role));
    }
    for (const fs_setting *setting = table->settings; setting != NULL; setting = setting->next) {
        FS_TRY(check_company(ctx, table, setting->term));
    }
    for (size_t i = 0; i < sizeof required / sizeof *required; i++) {
        if ((required[i].kinds & 1U << table->kind) != 0 && !find_role(table, required[i].roles)) {
            return refuse_lack(ctx, NULL, required[i].roles);
        }
    }
    return FRAILSCAN_OK;
}
