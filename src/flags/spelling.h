/* Guessing what a mistyped word was meant to be. */
#ifndef SRC_FLAGS_SPELLING_H
#define SRC_FLAGS_SPELLING_H

/* Starts as {.typed = word}. `best` stays NULL until a candidate is close. */
struct guess {
    const char *typed;
    const char *best;
    int distance;
};

void guess_consider(struct guess *guess, const char *candidate);

#endif
