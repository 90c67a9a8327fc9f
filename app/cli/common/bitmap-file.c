#include "app/cli/common/bitmap-file.h"

gboolean oqc_cli_save_bitmap(OqcCli *cli, const OqcBitmap *bitmap, JsonObject *result,
                             GError **error)
{
    g_autofree char *name = g_filename_display_name(oqc_cli_option(cli, "out"));

    if (!oqc_cli_save_picture(cli, bitmap, error))
        return FALSE;
    json_object_set_string_member(result, "file", name);
    json_object_set_int_member(result, "width", bitmap->width);
    json_object_set_int_member(result, "height", bitmap->height);
    json_object_set_int_member(result, "lit", oqc_bitmap_count(bitmap));
    oqc_cli_print_result(cli, result, "%s: %dx%d, %d pixels lit\n", name, bitmap->width,
                         bitmap->height, oqc_bitmap_count(bitmap));
    return TRUE;
}
