/* Life tables of any layout. After a byte that chooses the flags, the input is one file, or two
 * with a form feed between them. */
#include "input.h"

#include "alloc.h"
#include "read/data/data.h"

#include <stdlib.h>
#include <string.h>

static const char PATIENTS[] = "unit,start,age,sex,region,time,event\n"
                               "1,2010-03-01,60.5,male,1,400,1\n"
                               "02,2011-12-31,61,female,1,900,0\n";

static char *write_tables(const uint8_t *data, size_t size)
{
    const uint8_t *feed = memchr(data, '\f', size);
    size_t length = feed != NULL ? (size_t)(feed - data) : size;
    char *first = copy_string(write_input("life.csv", data, length));
    char *paths = format_string(
        "%s,%s", first, feed != NULL ? write_input("f_2011.csv", feed + 1, size - length - 1) : "");
    free(first);
    return paths;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const shared[] = {"sex", "sex,region", "region", NULL};
    static const char *const columns[] = {
        NULL, "age=1,qx=2,per=1000", "male=3,female=4,values=prob", "year=a,rate=b,sex=c,region=d"};
    static char *patients;
    if (size == 0) {
        return 0;
    }
    if (patients == NULL) {
        patients = copy_string(write_input("patients.csv", PATIENTS, strlen(PATIENTS)));
    }
    char *paths = write_tables(data + 1, size - 1);
    const struct data_flag all[] = {{"start", "start", false},
                                    {"age", "age", false},
                                    {"life_table", paths, false},
                                    {"life_table_by", shared[data[0] % 4], true},
                                    {"life_table_columns", columns[data[0] / 4 % 4], false}};
    struct data_flag flags[sizeof all / sizeof *all];
    struct data_options options = {.path = patients, .outcome = OUTCOME_SURVIVAL, .flags = flags};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        flags[options.n_flags] = all[i];
        options.n_flags += all[i].text != NULL;
    }
    frailscan_context *ctx = shared_context();
    frailscan_intake *intake = NULL;
    frailscan_survival *cohort = NULL;
    struct rows rows;
    struct failure failure = {0};
    bool ok =
        read_data(ctx, &options, &(struct file_format){0}, shared_map(), &intake, &rows,
                  &failure) &&
        check_status_in_rows(ctx, frailscan_intake_survival(ctx, intake, &cohort), &rows, &failure);
    check_outcome(ok, &failure);
    frailscan_survival_free(cohort);
    frailscan_intake_free(intake);
    frailscan_context_clear_warnings(ctx);
    rows_free(&rows);
    free(paths);
    return 0;
}
