#include "text/spelling.h"

#include <stdbool.h>
#include <string.h>

#include "text/print.h"

enum { MAX_LENGTH = 32 };

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* The letters to add, drop, change or swap with the next, to turn `a` into `b`. */
static int edit_distance(const char *a, int n_a, const char *b, int n_b)
{
    int edits[MAX_LENGTH + 1][MAX_LENGTH + 1] = {{0}};
    for (int i = 0; i <= n_a; i++) {
        for (int j = 0; j <= n_b; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            bool same = fs_lower_case(a[i - 1]) == b[j - 1];
            int best =
                smaller(edits[i - 1][j - 1] + !same, smaller(edits[i - 1][j], edits[i][j - 1]) + 1);
            bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            edits[i][j] = swapped ? smaller(best, edits[i - 2][j - 2] + 1) : best;
        }
    }
    return edits[n_a][n_b];
}

static int length_of(const char *word)
{
    size_t length = strlen(word);
    return length < MAX_LENGTH ? (int)length : MAX_LENGTH;
}

void fs_guess_consider(fs_guess *guess, const char *candidate)
{
    int n_typed = length_of(guess->typed);
    int n_candidate = length_of(candidate);
    int distance = edit_distance(guess->typed, n_typed, candidate, n_candidate);
    bool part = n_typed >= 3 && strstr(candidate, guess->typed) != NULL;
    bool close = part || distance <= (n_typed + 1) / 3;
    if (close && (guess->best == NULL || distance < guess->distance)) {
        guess->best = candidate;
        guess->distance = distance;
    }
}
