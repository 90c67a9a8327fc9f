/* The virtual camera's lens, sensor and hood, and how a unit lies under them. Plain values. */
#pragma once

#include "drivers/sim/panel/module.h"
#include "patterns/camera/image.h"
#include "patterns/glass-picture.h"

#define OQC_SIM_MAX_SPECKS 6

typedef struct {
    int width, height;
    gboolean compressed; /* offers MJPEG as well as YUYV */
    int quality;

    double fill;       /* the share of the picture that the glass spans */
    double x, y;       /* of the glass's middle from the picture's, as shares of its size */
    double angle;      /* radians, clockwise */
    double tilt;       /* how much nearer its right edge is than its middle, as a share */
    double barrel;     /* how far in the picture's corner is drawn, as a share */
    double vignetting; /* the tangent of the angle to that corner, squared */
    double blur;       /* the lens's deviation at best focus, in camera pixels */
    double bloom;      /* the share of light that the glass scatters over a few cells */
    double film;       /* the depth of the protective film's ripples */
    double gamma;
    double noise;       /* the deviation, of 255 */
    double sensitivity; /* the share of white that a lit cell gives in 100 ms */
    double ambient;     /* the light that leaks into the hood, as a share of a lit cell's */
    int yellow_rows;    /* at the top of two-colour glass, with two dark rows after them */
} OqcSimOptics;

typedef struct {
    double x, y; /* in cells */
    double radius;
    double opacity;
} OqcSimSpeck;

typedef struct {
    double x, y; /* cells off the usual place */
    double angle;
    double gain;       /* of its light */
    double frame_rate; /* of its scan */
    gboolean scans_columns;
    double colour[OQC_IMAGE_CHANNELS];
    double ripple_phase;
    OqcSimSpeck specks[OQC_SIM_MAX_SPECKS];
    int n_specks;
} OqcSimSeat;

/* A fair camera, with few more pixels than the largest glass needs, since it is quick to draw. */
OqcSimOptics oqc_sim_optics_usual(void);
/* Anything from a good camera to one that is barely good enough, at that size. */
OqcSimOptics oqc_sim_optics_vary(int width, int height, guint32 seed);
OqcSimSeat oqc_sim_seat_for(const OqcSimModule *module, guint32 seed);

typedef struct {
    double exposure; /* seconds */
    double defocus;  /* more blur, in cells */
    guint32 seed;    /* of the noise, and the scan's phase */
} OqcSimShot;

/* What the sensor gives. It shares no geometry with the analysis. Caller unrefs. */
OqcImage *oqc_sim_render(const OqcSimOptics *optics, const OqcSimSeat *seat,
                         const OqcGlassPicture *picture, const OqcSimShot *shot);
