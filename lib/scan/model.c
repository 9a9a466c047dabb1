/* The model handle, which every method shares. */
#include "scan/method.h"

frailscan_status fs_model_new(frailscan_context *ctx, const fs_method *method,
                              frailscan_model **model)
{
    fs_arena arena = {0};
    *model = FS_NEW(&arena, frailscan_model, 1);
    FS_CHECK_ARENA(ctx, &arena);
    **model = (frailscan_model){
        .arena = arena, .method = method, .calibrates = method->calibration != NULL};
    return FRAILSCAN_OK;
}

frailscan_status fs_model_finish(frailscan_status status, frailscan_model **model)
{
    if (status != FRAILSCAN_OK) {
        frailscan_model_free(*model);
        *model = NULL;
    }
    return status;
}

void frailscan_model_free(frailscan_model *model)
{
    if (model != NULL) {
        fs_arena_free(&model->arena);
    }
}

const char *frailscan_model_name(const frailscan_model *model)
{
    return model != NULL ? model->method->name : "";
}

frailscan_status frailscan_model_set_calibration(frailscan_context *ctx, frailscan_model *model,
                                                 int32_t on)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, model);
    if (model->method->calibration == NULL) {
        return FS_BAD_ARGUMENT(ctx,
                               "calibration makes no sense for the %s model, which has one p-value",
                               model->method->name);
    }
    model->calibrates = on != 0;
    return FRAILSCAN_OK;
}
