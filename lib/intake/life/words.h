/* What the titles, headings and cells of a life table say. */
#ifndef FS_INTAKE_LIFE_WORDS_H
#define FS_INTAKE_LIFE_WORDS_H

#include <stdbool.h>
#include <stdint.h>

/* Bits of a set. The first two are also the codes of ISO/IEC 5218, which registries use. */
enum { FS_MALE = 1, FS_FEMALE = 2, FS_BOTH_SEXES = 4, FS_OTHER_SEX_CODE = 8 };

/* What the numbers of a table are, the most wanted first. */
typedef enum { FS_NO_MEASURE, FS_RATE, FS_QX, FS_PROB } fs_measure;
#define FS_MEASURES "rate|qx|prob"

/* What a heading names, if not the rates themselves. */
typedef enum {
    FS_NO_TOPIC,
    FS_TOPIC_AGE,
    FS_TOPIC_YEAR,
    FS_TOPIC_SEX,
    FS_TOPIC_INDICATOR, /* whose cells say which measure each row has */
    FS_TOPIC_VALUE,
    FS_TOPIC_X /* the age, if nothing else is */
} fs_topic;

typedef struct {
    int32_t first, last;
} fs_span;

/* Each is 0 if the text does not say. */
typedef struct {
    unsigned sexes;
    fs_measure measure;
    fs_topic topic;
    fs_span years;
    double per;      /* as in "per 1,000" */
    bool has_symbol; /* of the measure, such as mx */
    bool is_of_cohorts;
    bool has_other_words; /* which may qualify all of this, as in "age at first birth" */
} fs_facts;

/* M, F and T are sexes only in a name, not in a sentence. */
fs_facts fs_facts_in_name(const char *text);
fs_facts fs_facts_in_title(const char *text);

/* Reads 45, 45-49, "85 and over", "<1", Y_GE85 and the like. The last age is -1 for a number alone,
 * and FS_OLDEST_AGE for an open band. */
bool fs_parse_ages(const char *text, fs_span *ages);

#endif
