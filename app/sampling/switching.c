#include "app/sampling/switching.h"

#include "db/records/act.h"

#include <glib/gi18n-lib.h>

#define REJECTION_WINDOW 5 /* two rejections within this many lots tighten (4.7.1) */
#define TIGHTENED_RUN 5    /* 4.7.2 */
#define REDUCED_RUN 10     /* 4.7.3 */
#define DISCONTINUE_AT 5   /* 4.8 */

typedef enum {
    CAUSE_NONE,
    CAUSE_TWO_REJECTED,
    CAUSE_FIVE_ACCEPTED,
    CAUSE_REJECTED_ON_REDUCED,
    CAUSE_GAP,
    CAUSE_QA,
    CAUSE_STANDARD,
} Cause;

/* One stretch at one severity. Every switch starts a new one, with its counters at zero. */
typedef struct {
    OqcSeverity severity;
    Cause cause;
    const char *lot, *earlier_lot; /* that caused it */
    const OqcAct *act;             /* or this did */
    gboolean pinned, discontinued;
    const char *last_rejected;
    int accepted; /* since that rejection */
    int rejected;
} Spell;

typedef struct {
    const OqcSwitchingRules *rules;
    Spell spell;
    GPtrArray *run;       /* OqcClassStanding of the latest unbroken run accepted on normal */
    OqcStandard standard; /* that the run, or the approval of reduced inspection, is under */
    /* In a partial history: */
    gboolean lost;          /* the spell is not known yet */
    gboolean run_is_cut;    /* the run may have begun earlier */
    int reduced_run;        /* lots in a row that gave no reason to leave reduced */
    const OqcAct *approval; /* the latest, of reduced inspection */
} Replay;

static void break_run(Replay *replay)
{
    g_ptr_array_set_size(replay->run, 0);
    replay->run_is_cut = FALSE;
}

static void begin(Replay *replay, Spell spell)
{
    replay->spell = spell;
    replay->lost = FALSE;
    break_run(replay);
}

/* What was earned under one standard is not earned under another. All that is stricter stays. */
static void follow_standard(Replay *replay, OqcStandard standard)
{
    if (standard == replay->standard)
        return;
    replay->standard = standard;
    replay->reduced_run = 0;
    break_run(replay);
    if (replay->spell.severity == OQC_SEVERITY_REDUCED && !replay->spell.pinned)
        begin(replay, (Spell){OQC_SEVERITY_NORMAL, CAUSE_STANDARD});
}

/* ISO 2859-1, 9.3.3.2, from the newest lot back. -1 if it needs lots that were left out. */
static int find_score(const Replay *replay)
{
    int score = 0;

    for (guint i = replay->run->len; i > 0 && score < OQC_SCORE_FOR_REDUCED; i--) {
        const OqcClassStanding *class = replay->run->pdata[i - 1];

        if (class->ac >= 2 && class->count > oqc_plan_tighter_ac(class->ac))
            return score;
        score += class->ac >= 2 ? 3 : 2;
    }
    return score < OQC_SCORE_FOR_REDUCED && replay->run_is_cut ? -1
                                                               : MIN(score, OQC_SCORE_FOR_REDUCED);
}

static gboolean has_run_for_reduced(const Replay *replay)
{
    if (replay->standard == OQC_STANDARD_ISO_2859_1)
        return find_score(replay) == OQC_SCORE_FOR_REDUCED;
    return replay->standard == OQC_STANDARD_MIL_STD_105E && replay->run->len >= REDUCED_RUN;
}

static OqcSeverity read_severity(const char *name)
{
    OqcSeverity severity = OQC_SEVERITY_REDUCED;

    while (severity > OQC_SEVERITY_NORMAL && g_strcmp0(name, oqc_severity_names[severity]) != 0)
        severity--;
    return severity;
}

static void under_normal(Replay *replay, const char *lot, gboolean accepted, OqcSeverity inspected)
{
    Spell *spell = &replay->spell;

    if (accepted) {
        spell->accepted += inspected != OQC_SEVERITY_REDUCED;
    } else if (spell->last_rejected != NULL && spell->accepted + 2 <= REJECTION_WINDOW) {
        begin(replay,
              (Spell){OQC_SEVERITY_TIGHTENED, CAUSE_TWO_REJECTED, lot, spell->last_rejected});
    } else {
        spell->last_rejected = lot;
        spell->accepted = 0;
    }
}

/* A lot that was opened before the switch, or on a station that had not heard of it, was not
 * inspected under tightened. It can break the run of five, and does nothing else. */
static void under_tightened(Replay *replay, const char *lot, gboolean accepted,
                            OqcSeverity inspected)
{
    Spell *spell = &replay->spell;

    if (!accepted)
        spell->accepted = 0;
    if (inspected != OQC_SEVERITY_TIGHTENED)
        return;
    if (!accepted) {
        spell->last_rejected = lot;
        spell->discontinued = ++spell->rejected == DISCONTINUE_AT;
    } else if (++spell->accepted == TIGHTENED_RUN) {
        begin(replay, (Spell){OQC_SEVERITY_NORMAL, CAUSE_FIVE_ACCEPTED, lot});
    }
}

/* Ten good lots in a row at one severity leave no memory of what came before them, so a partial
 * history can be taken up from there. */
static void find_the_thread(Replay *replay, gboolean clean_on_reduced)
{
    replay->reduced_run = clean_on_reduced ? replay->reduced_run + 1 : 0;
    if (replay->reduced_run >= REDUCED_RUN && replay->approval != NULL) {
        begin(replay, (Spell){OQC_SEVERITY_REDUCED, CAUSE_QA, .act = replay->approval});
    } else if (replay->run->len >= REDUCED_RUN) {
        replay->spell = (Spell){OQC_SEVERITY_NORMAL};
        replay->lost = FALSE;
    }
}

static void take_lot(Replay *replay, const char *lot, const OqcClassStanding *class)
{
    const OqcSeverity inspected = read_severity(class->severity);
    const gboolean accepted = class->result == OQC_LOT_ACCEPTED;
    const gboolean clean = accepted && class->count <= class->ac;

    if (replay->spell.pinned || replay->spell.discontinued || !replay->rules->enabled)
        return;
    if (accepted && inspected == OQC_SEVERITY_NORMAL)
        g_ptr_array_add(replay->run, (gpointer) class);
    else
        break_run(replay);

    if (replay->lost)
        find_the_thread(replay, clean && inspected == OQC_SEVERITY_REDUCED);
    else if (replay->spell.severity == OQC_SEVERITY_NORMAL)
        under_normal(replay, lot, accepted, inspected);
    else if (replay->spell.severity == OQC_SEVERITY_TIGHTENED)
        under_tightened(replay, lot, accepted, inspected);
    else if (!clean)
        begin(replay,
              (Spell){OQC_SEVERITY_NORMAL, accepted ? CAUSE_GAP : CAUSE_REJECTED_ON_REDUCED, lot});
}

/* An act is weighed against the merged history: an approval that another station's rejection has
 * overtaken does nothing. */
static void take_act(Replay *replay, const OqcAct *act)
{
    const Spell spell = replay->spell;
    Spell next = {.cause = CAUSE_QA, .act = act};

    if (g_str_equal(act->action, OQC_ACT_PIN_SEVERITY) && !spell.discontinued) {
        next.severity = read_severity(act->value);
        next.pinned = TRUE;
    } else if (g_str_equal(act->action, OQC_ACT_UNPIN_SEVERITY) && spell.pinned) {
        if (spell.severity == OQC_SEVERITY_TIGHTENED && replay->rules->enabled)
            next.severity = OQC_SEVERITY_TIGHTENED;
    } else if (spell.pinned || !replay->rules->enabled) {
        return;
    } else if (g_str_equal(act->action, OQC_ACT_CARRY_OVER)) {
        next.severity = OQC_SEVERITY_TIGHTENED;
        next.discontinued = spell.discontinued || g_strcmp0(act->value, "discontinued") == 0;
    } else if (g_str_equal(act->action, OQC_ACT_CORRECTIVE_ACTION)) {
        if (!spell.discontinued)
            return;
        next.severity = OQC_SEVERITY_TIGHTENED;
    } else if (g_str_equal(act->action, OQC_ACT_APPROVE_REDUCED)) {
        replay->approval = act;
        if (spell.severity != OQC_SEVERITY_NORMAL || !has_run_for_reduced(replay)) {
            /* The lots that earned it may be among those that were left out. */
            replay->lost |= spell.severity == OQC_SEVERITY_NORMAL && replay->run_is_cut;
            return;
        }
        next.severity = OQC_SEVERITY_REDUCED;
    } else if (!g_str_equal(act->action, OQC_ACT_END_REDUCED) ||
               spell.severity != OQC_SEVERITY_REDUCED) {
        replay->reduced_run = 0;
        return;
    }
    begin(replay, next);
}

static gboolean is_former(const Replay *replay, const char *name)
{
    return name != NULL && replay->rules->former_classes != NULL &&
           g_strv_contains(replay->rules->former_classes, name);
}

/* A lot that was stopped for another class leaves this one undecided, which weighs nothing. */
static int weigh_result(const OqcClassStanding *class)
{
    const int result = class->result == OQC_LOT_REJECTED ? 3 : class->count > class->ac ? 2 : 1;

    if (class->result == OQC_LOT_OPEN)
        return 0;
    return 2 * result + (read_severity(class->severity) == OQC_SEVERITY_TIGHTENED);
}

/* A held lot has its place, and takes it when QA decides. Of classes that have become one, the
 * worst result counts. */
static void take_event(Replay *replay, const OqcLotEvent *event)
{
    const OqcClassStanding *worst = NULL;

    for (guint i = 0; event->standing.state != OQC_LOT_HELD && i < event->standing.n_classes; i++) {
        const OqcClassStanding *class = &event->standing.classes[i];

        if ((g_str_equal(class->name, replay->rules->class_name) ||
             is_former(replay, class->name)) &&
            weigh_result(class) > (worst != NULL ? weigh_result(worst) : 0))
            worst = class;
    }
    if (worst == NULL)
        return;

    OqcStandard standard = OQC_STANDARD_MIL_STD_105E;
    if (event->standard != NULL)
        oqc_standard_parse(event->standard, &standard, NULL);
    /* The first lot of a partial history shows no change. */
    if (replay->run_is_cut && replay->run->len == 0)
        replay->standard = standard;
    follow_standard(replay, standard);
    take_lot(replay, event->lot_name, worst);
}

/* What QA allowed one class is not allowed another that takes over its defects. */
static gboolean applies(const Replay *replay, const OqcAct *act)
{
    const gboolean loosens = g_str_equal(act->action, OQC_ACT_APPROVE_REDUCED) ||
                             (g_str_equal(act->action, OQC_ACT_PIN_SEVERITY) &&
                              read_severity(act->value) != OQC_SEVERITY_TIGHTENED);

    return g_strcmp0(act->subject, replay->rules->class_name) == 0 ||
           (is_former(replay, act->subject) && !loosens);
}

typedef struct {
    int lots;
    gint64 units, count;
    int limit;
} Evidence;

/* The last ten lots of the run, and older ones while Table VIII has an asterisk. */
static Evidence weigh_run(const Replay *replay)
{
    Evidence evidence = {.limit = OQC_LIMIT_TOO_FEW};

    for (guint i = replay->run->len; i > 0 && evidence.limit == OQC_LIMIT_TOO_FEW; i--) {
        const OqcClassStanding *class = replay->run->pdata[i - 1];

        evidence.units += class->n;
        evidence.count += class->count;
        if (++evidence.lots >= REDUCED_RUN)
            evidence.limit = oqc_limit_number(evidence.units, replay->rules->aql);
    }
    return evidence;
}

static gboolean may_earn_reduced(const Replay *replay)
{
    return replay->rules->enabled && replay->spell.severity == OQC_SEVERITY_NORMAL &&
           !replay->spell.pinned && replay->rules->aql != OQC_AQL_NONE;
}

/* The words of the screen, or of the record. */
#define SAY(text) (translated ? _(text) : (text))

static char *explain_act(const Spell *spell, gboolean translated)
{
    static const char *const pins[] = {N_("QA pinned normal inspection"),
                                       N_("QA pinned tightened inspection"),
                                       N_("QA pinned reduced inspection")};
    static const char *const acts[] = {N_("Normal by a decision of QA"),
                                       N_("Tightened by a decision of QA"),
                                       N_("Reduced with the approval of QA")};
    const char *what = spell->pinned ? pins[spell->severity] : acts[spell->severity];

    if (g_str_equal(spell->act->action, OQC_ACT_CORRECTIVE_ACTION))
        what = N_("Tightened after a corrective action");
    if (g_str_equal(spell->act->action, OQC_ACT_CARRY_OVER))
        what = N_("Tightened, as the product was when this plan was made");
    /* Translators: what QA did, who did it, and their reason. */
    return g_strdup_printf(SAY(N_("%s (%s: %s)")), SAY(what),
                           spell->act->record.actor != NULL ? spell->act->record.actor : "QA",
                           spell->act->reason);
}

static char *explain_cause(const Spell *spell, gboolean translated)
{
    switch (spell->cause) {
    case CAUSE_TWO_REJECTED:
        return g_strdup_printf(SAY(N_("Tightened since lots %s and %s were rejected")),
                               spell->earlier_lot, spell->lot);
    case CAUSE_FIVE_ACCEPTED:
        return g_strdup_printf(SAY(N_("Normal since lot %s was the fifth accepted in a row")),
                               spell->lot);
    case CAUSE_REJECTED_ON_REDUCED:
        return g_strdup_printf(SAY(N_("Normal since lot %s was rejected under reduced")),
                               spell->lot);
    case CAUSE_GAP:
        return g_strdup_printf(SAY(N_("Normal since the count of lot %s fell between Ac and Re")),
                               spell->lot);
    case CAUSE_STANDARD:
        return g_strdup(SAY(N_("Normal since the standard was changed")));
    case CAUSE_QA:
        return explain_act(spell, translated);
    default:
        return g_strdup(SAY(N_("Normal inspection")));
    }
}

static char *explain_normal(const Replay *replay, gboolean translated)
{
    const Spell *spell = &replay->spell;
    const Evidence evidence = weigh_run(replay);
    const int count = (int)evidence.count;
    const int units = (int)evidence.units;

    if (spell->last_rejected != NULL && spell->accepted + 2 <= REJECTION_WINDOW)
        return g_strdup_printf(
            SAY(N_("lot %s was rejected, and another rejection among the next %d tightens")),
            spell->last_rejected, REJECTION_WINDOW - 1 - spell->accepted);
    if (replay->standard == OQC_STANDARD_ZERO_ACCEPTANCE)
        return g_strdup(SAY(N_("zero-acceptance plans have no reduced inspection")));
    if (replay->standard == OQC_STANDARD_ISO_2859_1)
        return has_run_for_reduced(replay)
                   ? g_strdup(SAY(N_("QA may approve reduced inspection: the switching score has "
                                     "reached 30")))
                   : g_strdup_printf(SAY(N_("the switching score is %d of the 30 that reduced "
                                            "inspection needs")),
                                     find_score(replay));
    if (evidence.lots < REDUCED_RUN)
        return g_strdup_printf(SAY(N_("%d of the 10 lots accepted that reduced inspection needs")),
                               evidence.lots);
    if (evidence.limit == OQC_LIMIT_TOO_FEW)
        return g_strdup_printf(
            SAY(N_("%d lots accepted, but their %d units are too few for reduced inspection")),
            evidence.lots, units);
    if (evidence.limit == OQC_LIMIT_BLANK)
        return g_strdup_printf(
            SAY(N_("%d lots accepted, but the standard has no limit number for their %d units")),
            evidence.lots, units);
    if (count > evidence.limit)
        return g_strdup_printf(SAY(N_("the last %d lots had a count of %d in %d units, and reduced "
                                      "inspection allows %d")),
                               evidence.lots, count, units, evidence.limit);
    return g_strdup_printf(SAY(N_("QA may approve reduced inspection: the last %d lots had a count "
                                  "of %d in %d units, and the limit is %d")),
                           evidence.lots, count, units, evidence.limit);
}

/* What comes next, or NULL. */
static char *explain_outlook(const Replay *replay, gboolean translated)
{
    const Spell *spell = &replay->spell;

    if (spell->pinned || spell->severity == OQC_SEVERITY_REDUCED)
        return NULL;
    if (!replay->rules->enabled)
        return g_strdup(SAY(N_("switching is off")));
    if (spell->severity == OQC_SEVERITY_NORMAL)
        return explain_normal(replay, translated);
    if (spell->rejected == 0)
        return g_strdup_printf(SAY(N_("%d of 5 accepted")), spell->accepted);
    return g_strdup_printf(
        SAY(N_("%d of 5 accepted, and %d of the 5 rejections that discontinue inspection")),
        spell->accepted, spell->rejected);
}

static char *explain(const Replay *replay, gboolean translated)
{
    if (replay->rules->aql == OQC_AQL_NONE)
        return g_strdup(SAY(N_("A fixed plan does not switch.")));
    if (replay->spell.discontinued && replay->spell.last_rejected == NULL)
        return g_strdup(SAY(N_("Discontinued, as the product was when this plan was made. QA must "
                               "record a corrective action.")));
    if (replay->spell.discontinued)
        return g_strdup_printf(SAY(N_("Discontinued since lot %s was the fifth rejected under "
                                      "tightened inspection. QA must record a corrective action.")),
                               replay->spell.last_rejected);

    g_autofree char *cause = explain_cause(&replay->spell, translated);
    g_autofree char *outlook = explain_outlook(replay, translated);

    if (outlook == NULL)
        return g_strdup_printf(SAY(N_("%s.")), cause);
    /* Translators: why a class has its severity, and what comes next. */
    return g_strdup_printf(SAY(N_("%s; %s.")), cause, outlook);
}

static void take_history(Replay *replay, const GPtrArray *history, gboolean partial)
{
    for (guint i = 0; i < history->len; i++) {
        const OqcRecord *record = history->pdata[i];

        if (record->kind == OQC_RECORD_ACT) {
            const OqcAct *act = history->pdata[i];

            if (applies(replay, act))
                take_act(replay, act);
            continue;
        }
        /* Only a pin outlasts the lots that were left out. */
        if (partial && !replay->spell.pinned) {
            replay->spell = (Spell){0};
            replay->lost = replay->run_is_cut = replay->rules->enabled;
        }
        partial = FALSE;
        take_event(replay, history->pdata[i]);
    }
}

gboolean oqc_switching_replay(const OqcSwitchingRules *rules, const GPtrArray *history,
                              gboolean partial, OqcSwitching *switching)
{
    g_autoptr(GPtrArray) run = g_ptr_array_new();
    Replay replay = {.rules = rules, .run = run};
    gboolean earned = FALSE;
    int score = -1;

    if (rules->aql != OQC_AQL_NONE) {
        take_history(&replay, history, partial);
        if (replay.lost)
            return FALSE;
    }
    follow_standard(&replay, rules->standard);
    if (may_earn_reduced(&replay) && rules->standard == OQC_STANDARD_ISO_2859_1) {
        score = find_score(&replay);
        if (score < 0)
            return FALSE;
        earned = score == OQC_SCORE_FOR_REDUCED;
    } else if (may_earn_reduced(&replay) && rules->standard == OQC_STANDARD_MIL_STD_105E) {
        const Evidence evidence = weigh_run(&replay);

        if (evidence.limit == OQC_LIMIT_TOO_FEW && replay.run_is_cut)
            return FALSE;
        earned = evidence.count <= evidence.limit;
    }
    /* A pin from before the change asks for plans that the standard does not have. */
    if (oqc_standard_object_to_severity(rules->standard, replay.spell.severity) != NULL)
        replay.spell.severity = OQC_SEVERITY_NORMAL;
    *switching = (OqcSwitching){
        .severity = replay.spell.severity,
        .pinned = replay.spell.pinned,
        .discontinued = replay.spell.discontinued,
        .reduced_earned = earned,
        .score = score,
        .why = explain(&replay, TRUE),
        .why_recorded = explain(&replay, FALSE),
    };
    return TRUE;
}

void oqc_switching_clear(OqcSwitching *switching)
{
    g_clear_pointer(&switching->why, g_free);
    g_clear_pointer(&switching->why_recorded, g_free);
}
