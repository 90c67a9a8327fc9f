/* The next unit's label. A scan only names the unit, so that another scan can still correct it. */
#include <glib/gi18n.h>

#include "db/format/name.h"
#include "ui/operator/common/sound.h"
#include "ui/operator/work-view-private.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/scanner.h"

void oqc_work_view_forget_label(OqcWorkView *self)
{
    oqc_unit_label_clear(&self->label);
    oqc_serial_check_clear(&self->serial_check);
    self->serial_check = (OqcSerialCheck){0};
    g_clear_pointer(&self->label_problem, g_free);
    self->serial_missing = FALSE;
    gtk_editable_set_text(GTK_EDITABLE(self->serial), "");
}

gboolean oqc_work_view_doubts_label(const OqcWorkView *self)
{
    return self->label.foreign != NULL && !oqc_name_equal(self->label.foreign, self->accepted_name);
}

static gboolean take_label(OqcWorkView *self)
{
    OqcDb *db = oqc_context_get_db(self->context);
    g_autofree char *raw = oqc_editable_dup_text(self->serial);
    g_autoptr(GError) error = NULL;

    oqc_work_view_forget_label(self);
    if (!oqc_unit_label_take(db, oqc_sample_get_lot(self->sample), raw, &self->label, &error) ||
        !oqc_sample_check_serial(self->sample, db, self->label.serial, &self->serial_check,
                                 &error)) {
        oqc_work_view_forget_label(self);
        self->label_problem = g_strdup(error->message);
    } else if (self->label.serial != NULL) {
        gtk_editable_set_text(GTK_EDITABLE(self->serial), self->label.serial);
        gtk_editable_set_position(GTK_EDITABLE(self->serial), -1);
    }

    const gboolean good = error == NULL && self->serial_check.use != OQC_SERIAL_JUDGED &&
                          !oqc_work_view_doubts_label(self);

    if (!good)
        oqc_sound_play(OQC_SOUND_ERROR);
    /* The last unit's verdict must not be read as this one's. */
    if (!good || !self->unjudged)
        gtk_widget_hide(GTK_WIDGET(self->unit_card));
    oqc_controls_release(self->controls);
    oqc_work_view_update(self);
    return good;
}

static gboolean is_edited(const OqcWorkView *self)
{
    g_autofree char *text = oqc_editable_dup_text(self->serial);

    return g_strcmp0(text, self->label.serial) != 0;
}

void oqc_work_view_scanned(gpointer owner, GtkEditable *field, gboolean scanned)
{
    OqcWorkView *self = owner;

    if (self->stage == OQC_STAGE_STRESS && *gtk_editable_get_text(field) != '\0')
        oqc_work_view_take_stress_label(self);
    else if (self->stage != OQC_STAGE_UNIT && *gtk_editable_get_text(field) != '\0' &&
             (scanned || is_edited(self)))
        take_label(self);
}

gboolean oqc_work_view_settle_label(OqcWorkView *self)
{
    const OqcStage stage = self->stage;

    if (oqc_scanner_flush(GTK_EDITABLE(self->serial)))
        return self->stage == stage && self->label_problem == NULL;
    if (is_edited(self) && !take_label(self))
        return FALSE;
    self->serial_missing = self->label.serial == NULL && (self->serialised || self->label_problem);
    if (self->serial_missing) {
        gtk_widget_hide(GTK_WIDGET(self->unit_card));
        oqc_work_view_update(self);
    }
    return !self->serial_missing;
}

void oqc_work_view_insist(OqcWorkView *self)
{
    if (self->stage == OQC_STAGE_FOREIGN) {
        g_free(self->accepted_name);
        self->accepted_name = g_strdup(self->label.foreign);
    } else {
        oqc_work_view_forget_label(self);
        self->serialised = FALSE;
    }
    oqc_work_view_update(self);
}
