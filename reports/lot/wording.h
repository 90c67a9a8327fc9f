/* Records put into words, for the certificate and the window. Caller frees each result. */
#pragma once

#include "reports/lot/report.h"

/* Who made the record: a person, or the station by itself. Lent. */
const char *oqc_wording_actor(const OqcRecord *record);
/* "Unit 12", with its serial if it has one. */
char *oqc_wording_unit(const OqcAttempt *attempt);
/* "Pass", or "Fail" with the names of the defects. */
char *oqc_wording_verdict(const OqcAttempt *attempt);
/* The defects of a failure, each with its place, between separators. What an unfinished attempt
 * had found is no verdict on the unit, so that gives "". */
char *oqc_wording_defects(const OqcAttempt *attempt, const char *separator);
/* The value, "Overload" or a dash. `reading` may be NULL. */
char *oqc_wording_reading(const OqcReading *reading);
/* Place, size and note, as far as they were given; "" if none was. */
char *oqc_wording_defect_details(const OqcDefect *defect);
/* The finding that it shows, with its place. */
char *oqc_wording_photo(const OqcPhoto *photo);
/* The codes of the marks that a cosmetic check found within limits, or NULL. */
GStrv oqc_wording_allowed_marks(const OqcStep *step);
/* Why a step went as it did, or the marks that it allowed; NULL if it has no detail. */
char *oqc_wording_step_detail(const OqcStep *step);
/* What happened, such as "Decided: Rejected", and what was recorded with it. */
char *oqc_wording_event(const OqcLotEvent *event);
char *oqc_wording_event_details(const OqcLotEvent *event);
/* A line for each reliability test that the report cites; NULL if the product has none to do. */
char *oqc_wording_reliability(const OqcReport *report);
/* The bus and the supply. */
char *oqc_wording_setup(const OqcLot *lot);
/* A line for each class that was not under normal inspection, with the reason; or "". */
char *oqc_wording_severities(const OqcLot *lot);
/* "Accepted", "Rejected" or "Undecided"; but no class of a held lot is called accepted. Static. */
const char *oqc_wording_class_result(const OqcClassStanding *standing, OqcLotState lot_state);
/* The temperature and humidity of a room check. */
char *oqc_wording_room(const OqcLotEvent *event);
char *oqc_wording_void(const OqcVoid *voided);
/* As the standard prints them: an AQL of "0.65" or "1.0", an Ac of "#". */
char *oqc_wording_aql(double aql);
char *oqc_wording_ac(int ac);
/* A capability index to two decimals, rounded down, or a dash. */
char *oqc_wording_index(double index);
