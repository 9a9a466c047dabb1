/* The values that the settings have been given, as text and as what the text means. */
#ifndef FS_CATALOGUE_GIVEN_H
#define FS_CATALOGUE_GIVEN_H

#include "catalogue/catalogue.h"
#include "text/list.h"

enum { FS_MOST_NUMBERS = 3 };

typedef struct {
    const fs_entry *entry;
    bool is_set;      /* by the caller, or by adding its table; otherwise `text` is a default */
    const char *text; /* as the flag takes it, or NULL */
    int32_t n_items;
    char **items; /* NULL until the text is split */
} fs_given;

/* One for each setting, in the catalogue's order. */
struct fs_settings {
    int32_t n;
    fs_given *all;
    unsigned task, traits;
    bool is_lenient, takes_files; /* see frailscan_analysis_describe */
};

/* With none set. Check the arena. */
fs_settings fs_settings_new(fs_arena *arena);

/* Refuses a text that is not of the setting's type. */
frailscan_status fs_check_value(frailscan_context *ctx, const fs_settings *values,
                                const fs_entry *entry, const char *text);

/* Fills the items of a value that has none, each once, as fs_next_item finds them. */
frailscan_status fs_split_value(frailscan_context *ctx, fs_arena *arena, fs_given *value,
                                fs_knows_fn knows, const void *subject);

/* `name` must be in the catalogue. A setting that has no value gives NULL, false or 0. */
fs_given *fs_given_for(const fs_settings *values, const char *name);
bool fs_is_set(const fs_settings *values, const char *name);
const char *fs_text_of(const fs_settings *values, const char *name);
bool fs_is_choice(const fs_settings *values, const char *name, const char *choice);
int fs_choice_of(const fs_settings *values, const char *name);
uint64_t fs_count_of(const fs_settings *values, const char *name); /* or the seed, or the bytes */
double fs_number_of(const fs_settings *values, const char *name);

typedef struct {
    int n;
    double at[FS_MOST_NUMBERS];
} fs_numbers;
fs_numbers fs_numbers_given(const fs_settings *values, const char *name);

/* Reads the number that `*text` begins with, up to a character of `ends`, and moves past it. */
bool fs_take_number(const char **text, const char *ends, double *number);

/* Has the setting take effect, if it does so at this stage and has a value. */
frailscan_status fs_apply_value(const fs_given *value, fs_stage stage, const fs_target *to);

#endif
