/* Shared by the parts of the lot's screen: its flow, its wording and its actions. */
#pragma once

#include "app/lot/judgement/unit-label.h"
#include "ui/operator/readings.h"
#include "ui/operator/room-form.h"
#include "ui/operator/standing.h"
#include "ui/operator/unit/unit-view.h"
#include "ui/operator/verdict-card.h"
#include "ui/operator/virtual/controls.h"
#include "ui/operator/work-view.h"

/* What the screen is waiting for. */
typedef enum {
    OQC_STAGE_UNIT, /* a unit is under test */
    OQC_STAGE_CHECKING,
    OQC_STAGE_MISTAKE, /* the operator is about to say that the last pass was one */
    OQC_STAGE_ROOM,
    OQC_STAGE_HOLD,
    OQC_STAGE_REFERENCE, /* the known good or the known bad unit */
    OQC_STAGE_STRESS,    /* whatever the reliability test waits for */
    OQC_STAGE_SEEN_TWICE,
    OQC_STAGE_FOREIGN,   /* the label is of another part or lot */
    OQC_STAGE_NO_SERIAL, /* and one was expected */
    OQC_STAGE_AGAIN,     /* the unit that got no verdict */
    OQC_STAGE_NEXT,
    OQC_STAGE_SUSPENDED,
    OQC_STAGE_ENDED,
} OqcStage;

struct _OqcWorkView {
    GtkBox parent;
    OqcContext *context;
    OqcRunner *runner;
    OqcSample *sample;

    OqcProgress progress;
    OqcStressTest *stress; /* NULL when the screen works on the sample */
    OqcStage stage;        /* as last shown */
    gboolean checked;      /* `hold` is up to date */
    OqcHold hold;
    char *hold_message;
    char *cautions;        /* shown until a unit has been judged */
    OqcAttempt *last_pass; /* while it can be owned up to */
    gboolean owning_up;
    GStrv gaps;           /* if they are the hold */
    OqcPurpose reference; /* the next unit of a station check that was asked for */
    gboolean unjudged;    /* the last attempt gave no verdict */
    gboolean unrecorded;  /* and left no record either */
    gboolean finishing;   /* the simulated inspector is at work */
    const char *repeated_defect;
    OqcUnitLabel label; /* of the unit in hand */
    OqcSerialCheck serial_check;
    char *label_problem;
    char *accepted_name; /* another part or lot that the operator has vouched for */
    gboolean serialised; /* the last unit had a serial */
    gboolean serial_missing;
    char *exported_to;

    GtkLabel *name, *facts, *heading, *pick, *instruction, *notice_text;
    GtkWidget *notice, *prompt, *serial, *menu;
    GtkMenuButton *pick_list;
    /* On a small screen `side` and `virtual_controls` leave their places for the buttons' popovers.
     */
    GtkWidget *side;
    AdwBin *side_place, *virtual_place;
    GtkMenuButton *side_button, *virtual_button;
    GtkButton *notice_button;
    GtkStack *pages;
    GtkStringList *picks;
    OqcVerdictCard *unit_card, *lot_card;
    OqcUnitView *unit;
    OqcRoomForm *room;
    OqcControls *controls;
    OqcStanding *standing;
    OqcReadings *readings;
    OqcVirtualControls *virtual_controls;
};

/* Brings the whole screen into line with the state above. */
void oqc_work_view_update(OqcWorkView *self);
/* Asks the bench and the records again whether the station is ready. */
void oqc_work_view_check(OqcWorkView *self);
/* The known unit that must be run next, or OQC_PURPOSE_LOT. */
OqcPurpose oqc_work_view_get_reference(const OqcWorkView *self);

/* Reads the records again. */
void oqc_work_view_refresh(gpointer data);
/* After the runner has been given a unit. */
void oqc_work_view_begin_unit(OqcWorkView *self, const char *subject, OqcControl press);

void oqc_work_view_show_stress(OqcWorkView *self, OqcOffer *offer);
/* `ahead` is FALSE for the other way. */
void oqc_work_view_command_stress(OqcWorkView *self, gboolean ahead);
/* FALSE if the field names no unit that is to be read. */
gboolean oqc_work_view_take_stress_label(OqcWorkView *self);

void oqc_work_view_scanned(gpointer owner, GtkEditable *field, gboolean scanned);
/* Reads what is still unread in the field. FALSE if the screen now asks about it. */
gboolean oqc_work_view_settle_label(OqcWorkView *self);
gboolean oqc_work_view_doubts_label(const OqcWorkView *self);
/* The operator says that the label, or the lack of one, is right. */
void oqc_work_view_insist(OqcWorkView *self);
void oqc_work_view_forget_label(OqcWorkView *self);

/* Records that the last pass was a mistake. */
void oqc_work_view_own_up(OqcWorkView *self);

void oqc_work_view_install_actions(GtkWidgetClass *widget_class);
void oqc_work_view_enable_actions(OqcWorkView *self);
void oqc_work_view_list_picks(OqcWorkView *self);
