#include "ui/operator/common/number-field.h"

#include <math.h>

#include "app/text/quantity.h"
#include "ui/widgets/helpers.h"

gboolean oqc_number_field_read(GtkWidget *field, double min, double max, double *value)
{
    g_autofree char *text = oqc_editable_dup_text(field);
    const gboolean valid =
        text == NULL || (oqc_number_parse(text, value, NULL) && *value >= min && *value <= max);

    if (text == NULL || !valid)
        *value = NAN;
    oqc_widget_set_class(field, "error", !valid);
    return valid;
}

void oqc_number_field_go_on(GtkWidget *field, GtkWidget *const *fields)
{
    while (*fields != field)
        fields++;
    for (fields++; *fields != NULL; fields++) {
        if (gtk_widget_get_mapped(*fields) && gtk_widget_grab_focus(*fields))
            return;
    }
}
