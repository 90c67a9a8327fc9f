/* The settings of a serial line. There is never flow control. */
#pragma once

#include <glib.h>

typedef struct {
    guint baud;
    guint data_bits;
    char parity; /* 'N', 'E' or 'O' */
    guint stop_bits;
    gboolean dtr;
    gboolean rts;
} OqcLine;

/* An initialiser for the usual line, with DTR and RTS high. */
#define OQC_LINE_8N1(rate)                                                                         \
    {                                                                                              \
        (rate), 8, 'N', 1, TRUE, TRUE                                                              \
    }

/* Sets the data bits, parity and stop bits from text such as "7E2". */
gboolean oqc_line_parse_framing(OqcLine *line, const char *text, GError **error);
/* Such as "8N1". Caller frees. */
char *oqc_line_format_framing(const OqcLine *line);
/* How long so many bytes take on the wire. */
GTimeSpan oqc_line_duration(const OqcLine *line, size_t bytes);
