/* The GTK application, which has one window. */
#pragma once

#include <adwaita.h>

#include "ui/options.h"

/* Call it before any thread starts, since it sets the language. */
AdwApplication *oqc_application_new(const OqcOptions *options);
