#include "intake/life/words.h"

#include <math.h>
#include <string.h>

#include "data/life_table.h"
#include "frailscan/life_table.h"
#include "intake/terms.h"
#include "text/number.h"
#include "text/words.h"

/* ---- Tokens ---- */

/* A word, in small letters if it is of ASCII, or a whole number. */
typedef struct {
    char word[24];
    double number;
    int n_digits;
} token;

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

/* Outside ASCII, letters of two bytes count, which leaves out dashes and no-break spaces. */
static size_t letter_size(const char *at)
{
    unsigned char byte = (unsigned char)*at;
    if (byte >= 0xc3 && byte < 0xe0 && at[1] != '\0') {
        return 2;
    }
    return is_capital(*at) || (*at >= 'a' && *at <= 'z');
}

/* DeathRate is two words, but nMx and q(x) are each one. */
static void take_word(const char **at, token *it)
{
    size_t length = 0;
    for (size_t size = 0; (size = letter_size(*at)) > 0; *at += size) {
        if (length >= 2 && is_capital(**at) && !is_capital((*at)[-1])) {
            break;
        }
        if (length + size < sizeof it->word) {
            memcpy(it->word + length, *at, size);
            it->word[length] = (char)(is_capital(**at) ? **at + ('a' - 'A') : **at);
            length += size;
        }
    }
    if (length <= 2 && (strncmp(*at, "(x)", 3) == 0 || strncmp(*at, ".x.", 3) == 0)) {
        it->word[length] = 'x';
        *at += 3;
    }
}

static void take_number(const char **at, token *it)
{
    for (; fs_is_digit(**at); it->n_digits++) {
        it->number = 10 * it->number + (*(*at)++ - '0');
        if (**at != '\0' && strchr(",. ", **at) != NULL && strncmp(*at + 1, "000", 3) == 0) {
            (*at)++;
        }
    }
}

static bool next_token(const char **at, token *it)
{
    *it = (token){"", 0, 0};
    while (**at != '\0' && !fs_is_digit(**at) && letter_size(*at) == 0) {
        (*at)++;
    }
    if (fs_is_digit(**at)) {
        take_number(at, it);
    } else if (**at != '\0') {
        take_word(at, it);
    }
    return it->n_digits > 0 || it->word[0] != '\0';
}

static bool is_among(const token *it, const char *words)
{
    return it->word[0] != '\0' && fs_find_choice(words, it->word) >= 0;
}

/* ---- Headings ---- */

typedef enum {
    MALE,
    FEMALE,
    BOTH,
    M,
    F,
    T,
    MX,
    QX,
    PX,
    RATE,
    PROBABILITY,
    DEATH,
    DEATHS,
    SURVIVAL,
    UNCERTAINTY,
    COHORT,
    AGE,
    YEAR,
    SEX,
    INDICATOR,
    VALUE,
    X,
    PER,
    FILLER,
    OTHER
} meaning;

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): long lists are cut in two */
static const char *const VOCABULARY[OTHER] = {
    [MALE] = "male|males|man|men|mltper|homme|hommes|hombre|hombres|männer|männlich|maschi|mannen|"
             "män|menn|homens",
    [FEMALE] = "female|females|woman|women|fltper|femme|femmes|mujer|mujeres|frauen|weiblich|"
               "femmine|vrouwen|kvinnor|kvinner|mulheres",
    [BOTH] = "total|both|persons|bltper|ensemble|insgesamt",
    [M] = "m",
    [F] = "f",
    [T] = "t|all",
    [MX] = "mx|nmx|mux|deathrate",
    [QX] = "qx|nqx|q|probdeath|quotient|sterbewahrscheinlichkeit",
    [PX] = "px|npx|probsurv",
    [RATE] = "rate|rates|hazard|hazards|haz",
    [PROBABILITY] = "prob|probs|probability|probabilities",
    [DEATH] = "death|dying|die|mortality|mort",
    [DEATHS] = "deaths",
    [SURVIVAL] = "survival|surviving|survive|surv|expected",
    [UNCERTAINTY] = "error|se|sd|ci|lower|upper|variance",
    [COHORT] = "cohort|cohorts|generation|born|birth|birthyear|yob",
    [AGE] = "age|ages|agegroup|agegrp|agegp|ageband|âge|Âge|alter|edad|età|eta|leeftijd|alder|"
            "ålder|Ålder|idade",
    [YEAR] = "year|yr|period|time|date|année|annee|jahr|año|anno|ano|jaar|år|År",
    [SEX] = "sex|gender|sexe|sexo|sesso|geschlecht|geslacht|kön|kjønn",
    [INDICATOR] = "indicator|indic|element|measure|variable",
    [VALUE] = "value|values|val",
    [X] = "x",
    [PER] = "per|pour|por|je",
    /* The last five are what programs call a column with no name. */
    [FILLER] = "of|and|the|in|at|de|years|sexes|group|grp|band|class|exact|attained|calendar|ref|"
               "obs|central|annual|specific|percent|y|unnamed|level|column|v|nan"};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static meaning meaning_of(const token *it)
{
    meaning found = 0;
    while (found < OTHER && !is_among(it, VOCABULARY[found])) {
        found++;
    }
    return found;
}

static fs_measure measure_of(const bool says[OTHER + 1])
{
    if (says[UNCERTAINTY]) {
        return FS_NO_MEASURE;
    }
    if (says[MX] || says[QX] || says[PX]) {
        return says[MX] ? FS_RATE : says[QX] ? FS_QX : FS_PROB;
    }
    if (says[DEATH]) {
        return says[PROBABILITY] ? FS_QX : says[RATE] ? FS_RATE : FS_NO_MEASURE;
    }
    if (says[DEATHS] && says[PER] && !says[OTHER]) {
        return FS_RATE;
    }
    /* Stata's popmort has prob for surviving. "Number surviving" is no probability. */
    bool is_survival = says[SURVIVAL] && (says[PROBABILITY] || says[RATE] || !says[OTHER]);
    return is_survival || (says[PROBABILITY] && !says[OTHER]) ? FS_PROB
           : says[RATE]                                       ? FS_RATE
                                                              : FS_NO_MEASURE;
}

static fs_topic topic_of(const bool says[OTHER + 1])
{
    for (meaning word = AGE; word <= X; word++) {
        if (says[word] && !(word == YEAR && says[COHORT])) {
            return FS_TOPIC_AGE + (word - AGE);
        }
    }
    return says[DEATH] ? FS_TOPIC_VALUE : FS_NO_TOPIC;
}

/* `rest` follows a year, and may end a period: 2018-2020, 2018/20 or 2018 to 2020. */
static int32_t find_last_year(const char *rest, int32_t first)
{
    enum { LONGEST = 50, CENTURY = 100 };
    token it;
    if (next_token(&rest, &it) && is_among(&it, "to|bis|x")) {
        next_token(&rest, &it);
    }
    double last = it.n_digits == 2
                      ? first + ((int32_t)it.number + CENTURY - first % CENTURY) % CENTURY
                      : it.number;
    int32_t longest = it.n_digits == 2 ? 10 : LONGEST; /* 2018-06 is a month */
    return last > first && last <= first + longest ? (int32_t)last : first;
}

/* The first period of several years counts, or else the first year. */
static void note_number(fs_facts *facts, const token *it, const char *rest, bool may_be_scale)
{
    enum { FIRST_YEAR = 1600, LAST_YEAR = 2200 };
    double number = it->number;
    if (it->n_digits == 4 && number >= FIRST_YEAR && number <= LAST_YEAR) {
        fs_span years = {(int32_t)number, find_last_year(rest, (int32_t)number)};
        if (facts->years.first == 0 ||
            (facts->years.first == facts->years.last && years.last > years.first)) {
            facts->years = years;
        }
    } else if (may_be_scale && (number == 1e2 || number == 1e3 || number == 1e4 || number == 1e5 ||
                                number == 1e6)) {
        facts->per = number;
    }
}

static fs_facts facts_in(const char *text, bool is_name)
{
    fs_facts facts = {.per = strstr(text, "‰") != NULL                                     ? 1000
                             : strchr(text, '%') != NULL || strstr(text, "ercent") != NULL ? 100
                                                                                           : 0};
    facts.is_of_cohorts = strstr(text, "ohort") != NULL && strstr(text, "eriod") == NULL;
    bool says[OTHER + 1] = {false};
    meaning last = OTHER;
    for (token it; next_token(&text, &it);) {
        if (it.n_digits > 0) {
            note_number(&facts, &it, text, last == PER || (is_name && it.number >= 1000));
        }
        last = it.n_digits > 0 ? FILLER : meaning_of(&it);
        says[last >= M && last <= T ? (is_name ? last - M : OTHER) : last] = true;
    }
    facts.sexes = says[MALE] * FS_MALE | says[FEMALE] * FS_FEMALE;
    facts.sexes = facts.sexes == 0 && says[BOTH] ? FS_BOTH_SEXES : facts.sexes;
    facts.measure = measure_of(says);
    facts.topic = facts.measure == FS_NO_MEASURE ? topic_of(says) : FS_NO_TOPIC;
    facts.has_symbol = says[MX] || says[QX] || says[PX];
    facts.has_other_words =
        says[OTHER] || says[UNCERTAINTY] || says[COHORT] || (says[DEATHS] && !says[PER]);
    return facts;
}

fs_facts fs_facts_in_name(const char *text)
{
    return facts_in(text, true);
}

fs_facts fs_facts_in_title(const char *text)
{
    return facts_in(text, false);
}

const char *frailscan_life_table_role(const char *name)
{
    static const char *const measures[] = {"", "rate", "qx", "prob"};
    static const char *const names[] = {"age", "_age",   "year", "_year", "rate",
                                        "mx",  "hazard", "qx",   "prob",  "px"};
    for (size_t i = 0; name != NULL && i < sizeof names / sizeof *names; i++) {
        if (fs_compare_folded(name, names[i]) == 0) {
            fs_facts facts = fs_facts_in_name(names[i]);
            return facts.topic == FS_TOPIC_AGE    ? "age"
                   : facts.topic == FS_TOPIC_YEAR ? "year"
                                                  : measures[facts.measure];
        }
    }
    return "";
}

/* ---- Ages ---- */

bool fs_parse_ages(const char *text, fs_span *ages)
{
    double numbers[2] = {0, -1};
    if (fs_number_marks(text, &numbers[0]) != 0) {
        bool is_age = numbers[0] >= 0 && numbers[0] <= FS_OLDEST_AGE && fmod(numbers[0], 1) == 0;
        *ages = (fs_span){is_age ? (int32_t)numbers[0] : 0, -1};
        return is_age;
    }
    bool is_open = strpbrk(text, "+>") != NULL || strstr(text, "≥") != NULL;
    bool is_below = text[0] == '<';
    int count = 0;
    const char *rest = text;
    for (token it; next_token(&rest, &it);) {
        if (it.n_digits > 0 && count < 2 && it.number <= FS_OLDEST_AGE && *rest != '.') {
            numbers[count++] = it.number;
        } else if (is_among(&it, "over|older|more|above|plus|ge|mehr|más")) {
            is_open = true;
        } else if (is_among(&it, "under|less|lt")) {
            is_below = count == 0;
        } else if (!is_among(&it, "x|y|age|ages|aged|year|years|yrs|old|to|and|or|than|an|ans|et|"
                                  "ou|jahre|und|años")) {
            return false;
        }
    }
    *ages = is_below
                ? (fs_span){0, (int32_t)numbers[0] - 1}
                : (fs_span){(int32_t)numbers[0], is_open ? FS_OLDEST_AGE : (int32_t)numbers[1]};
    return text[0] != '.' && (count == 1 || (count == 2 && numbers[1] >= numbers[0]));
}
