/* Photographs in a GtkPicture. */
#pragma once

#include <gtk/gtk.h>

#include "db/records/attempt.h"
#include "patterns/camera/image.h"

/* Keeps a reference to the image. NULL empties the picture. */
void oqc_picture_show_image(GtkPicture *picture, OqcImage *image);
/* A photograph from the records at its own size or less, above what it shows. */
GtkWidget *oqc_photo_view_new(const OqcPhoto *photo);
