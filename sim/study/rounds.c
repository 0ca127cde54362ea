#include "sim/study/rounds.h"

#include "sim/study/design.h"

#include <string.h>

/* Quick designs travel to other ranks in chains, and slow ones alone. */
enum { LONGEST_CHAIN = 32, CHAINS_WANTED = 256 };

typedef struct round_plan {
    const fb_study *study;
    const fb_trial *trials;
} round_plan;

static void outline(const void *context, int index, double *row)
{
    const round_plan *plan = context;
    for (int k = 0; k < plan->study->varied_count; k++)
        row[k] = fb_key_value_at(&plan->study->keys[k], plan->trials[index].x[k]);
}

static fb_status evaluate_row(const fb_study *study, fb_batch_point *point, fb_error *err)
{
    const fb_observer quiet = {.context = point->observer->context,
                               .progress = point->observer->progress};
    fb_design design = {study, FB_IN_PASSING, &quiet, .row = point->row};
    const fb_status status = fb_design_evaluate(&design, err);
    fb_design_release(&design);
    return status;
}

static fb_status evaluate(void *context, fb_batch_point *point, fb_error *err)
{
    return evaluate_row(((const round_plan *)context)->study, point, err);
}

static fb_status evaluate_for_leader(void *study, fb_batch_point *point, fb_error *err)
{
    return evaluate_row(study, point, err);
}

fb_work fb_rounds_work(const fb_study *study)
{
    return (fb_work){.width = study->width,
                     .chain_room = LONGEST_CHAIN,
                     .context = (void *)study,
                     .evaluate = evaluate_for_leader};
}

static fb_status tick(void *team, double share, fb_error *err)
{
    (void)share;
    return ((const fb_team *)team)->tick(((const fb_team *)team)->context, err);
}

/* One design is not worth a thread. */
static fb_status do_alone(const fb_team *team, fb_ledger *ledger, fb_error *err)
{
    const fb_observer observer = {.context = (void *)team, .progress = tick};
    double row[FB_MOST_STUDY_COLUMNS];
    memcpy(row, ledger->rows, (size_t)ledger->work->width * sizeof *row);
    fb_entry entry = {FB_POINT_DONE, {""}};
    const fb_status status =
        evaluate(ledger->work->context, &(fb_batch_point){.row = row, .observer = &observer}, err);
    if (status == FB_INTERRUPTED)
        return status;
    if (status != FB_OK)
        entry = (fb_entry){FB_POINT_FAILED, *err};
    return fb_ledger_enter(ledger, 0, 0, &entry, row, NULL, err);
}

static fb_status lay_chains(fb_work *work, fb_arena *arena, fb_error *err)
{
    int length = work->point_count / CHAINS_WANTED + 1;
    length = length < LONGEST_CHAIN ? length : LONGEST_CHAIN;
    work->chain_count = (work->point_count + length - 1) / length;
    fb_chain *chains = FB_NEW(arena, fb_chain, work->chain_count);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < work->chain_count; k++) {
        const int rest = work->point_count - k * length;
        chains[k] = (fb_chain){k * length, 1, rest < length ? rest : length};
    }
    work->chains = chains;
    return FB_OK;
}

typedef struct taking {
    fb_round_taker *take;
    void *context;
    int done;
} taking;

static fb_status enter(fb_rounds *rounds, taking *taker, const double *row, const char *cause,
                       fb_error *err)
{
    FB_TRY(fb_record_enter(&rounds->record, row, cause, err));
    taker->take(taker->context, taker->done++, row, !cause);
    return FB_OK;
}

/* If the round is cut short, the journal still gets the designs up to the first that is missing. */
static fb_status do_round(fb_rounds *rounds, fb_ledger *ledger, taking *taker, fb_error *err)
{
    const int count = ledger->work->point_count;
    rounds->under_way = ledger;
    const fb_status status =
        count == 1 ? do_alone(rounds->team, ledger, err) : fb_batch_run(ledger, rounds->team, err);
    rounds->under_way = NULL;
    rounds->from_others += ledger->from_others;
    for (int k = 0; k < count && ledger->outcomes[k] != FB_POINT_PENDING; k++) {
        const char *cause = ledger->outcomes[k] == FB_POINT_FAILED ? ledger->messages[k] : NULL;
        if (rounds->journal)
            FB_TRY(fb_journal_append(rounds->journal, fb_ledger_row(ledger, k), cause, err));
        FB_TRY(enter(rounds, taker, fb_ledger_row(ledger, k), cause, err));
    }
    return status;
}

fb_status fb_rounds_do(fb_rounds *rounds, int count, const fb_trial *trials, fb_round_taker *take,
                       void *context, fb_error *err)
{
    const fb_study *study = rounds->record.study;
    taking taker = {take, context, 0};
    fb_journal_entry kept;
    while (taker.done < count && rounds->journal && fb_journal_next(rounds->journal, &kept))
        FB_TRY(enter(rounds, &taker, kept.row, kept.cause, err));
    rounds->replayed += taker.done;
    round_plan plan = {study, trials + taker.done};
    fb_work work = {count - taker.done, study->width,       .chain_room = LONGEST_CHAIN,
                    .context = &plan,   .outline = outline, .evaluate = evaluate};
    fb_arena arena = {0};
    fb_ledger ledger = {0};
    fb_status status = lay_chains(&work, &arena, err);
    if (status == FB_OK && work.point_count > 0)
        status = fb_ledger_create(&work, &ledger, err);
    if (status == FB_OK && work.point_count > 0)
        status = do_round(rounds, &ledger, &taker, err);
    fb_ledger_release(&ledger);
    fb_arena_free(&arena);
    return status == FB_OK ? rounds->team->tick(rounds->team->context, err) : status;
}
