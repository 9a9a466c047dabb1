/* Debian 12's static CHOLMOD names two functions of METIS, of which Debian has no static library.
 * We never have CHOLMOD call them, so a wholly static program may link these instead. */
enum { METIS_ERROR = -4 };

int METIS_NodeND(void);
int METIS_ComputeVertexSeparator(void);

int METIS_NodeND(void)
{
    return METIS_ERROR;
}

int METIS_ComputeVertexSeparator(void)
{
    return METIS_ERROR;
}
