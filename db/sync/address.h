/* A server's address: a libpq connection string, which may hold a password. */
#pragma once

#include <glib.h>

typedef struct _PQconninfoOption PQconninfoOption;

/* Refuses, without repeating any of it, an address that libpq would misread. */
gboolean oqc_address_check(const char *conninfo, GError **error);
/* Whether a password is written in it. */
gboolean oqc_address_has_password(const char *conninfo);

/* The value of one of libpq's options, or NULL. Lent. */
const char *oqc_address_option(const PQconninfoOption *options, const char *keyword);
