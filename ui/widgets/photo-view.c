#include "ui/widgets/photo-view.h"

#include "reports/lot/wording.h"
#include "ui/widgets/helpers.h"

void oqc_picture_show_image(GtkPicture *picture, OqcImage *image)
{
    if (image == NULL) {
        gtk_picture_set_paintable(picture, NULL);
        return;
    }

    const gsize stride = (gsize)image->width * OQC_IMAGE_CHANNELS;
    g_autoptr(GBytes) pixels =
        g_bytes_new_with_free_func(image->pixels, stride * image->height,
                                   (GDestroyNotify)oqc_image_unref, oqc_image_ref(image));
    g_autoptr(GdkTexture) texture =
        gdk_memory_texture_new(image->width, image->height, GDK_MEMORY_R8G8B8, pixels, stride);

    gtk_picture_set_paintable(picture, GDK_PAINTABLE(texture));
}

GtkWidget *oqc_photo_view_new(const OqcPhoto *photo)
{
    g_autoptr(GBytes) jpeg = oqc_photo_get_jpeg(photo);
    g_autoptr(GdkTexture) texture = gdk_texture_new_from_bytes(jpeg, NULL);
    g_autofree char *caption = oqc_wording_photo(photo);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);

    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_PICTURE, "paintable", texture, "halign",
                                              GTK_ALIGN_START, "height-request", photo->height,
                                              "alternative-text", caption, NULL));
    gtk_box_append(GTK_BOX(box), oqc_text_label_new(caption, "dim-label"));
    return box;
}
