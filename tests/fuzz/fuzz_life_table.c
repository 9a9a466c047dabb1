/* Life tables of any layout. After a byte that chooses the flags, the input is one file, or two
 * with a form feed between them. */
#include "input.h"

#include "alloc.h"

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
    check_table("data", patients, &(struct file_format){0},
                (struct setting[]){{"start", "start"},
                                   {"age", "age"},
                                   {"life_table", paths},
                                   {"life_table_by", shared[data[0] % 4]},
                                   {"life_table_columns", columns[data[0] / 4 % 4]},
                                   {0}});
    free(paths);
    return 0;
}
