/* The form for an account. It stays open, and says why, until the library takes what is in it. */
#pragma once

#include "db/people/people.h"
#include "ui/common/context.h"

/* Changes `person`, which is copied, or for NULL makes a new account. */
void oqc_person_dialog_present(OqcContext *context, GtkWidget *widget, const OqcPerson *person);
/* Only a new PIN, for whoever is signed in. */
void oqc_person_dialog_present_own_pin(OqcContext *context, GtkWidget *widget);
