/* Answers to the sequence's questions, as they are typed. */
#pragma once

#include "app/sequence/judge.h"

/* A line that says what may be typed. Caller frees. */
char *oqc_answer_hint(const OqcQuestion *question);
/* Fails with OQC_ERROR_INPUT, saying what to type instead. */
gboolean oqc_answer_parse(const char *line, const OqcQuestion *question, const OqcProduct *product,
                          OqcAnswer *answer, GError **error);
