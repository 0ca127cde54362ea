#include "tools/cli/traces.h"

#include "base/words.h"
#include "tools/cli/commands/capture.h"

#include <math.h>
#include <string.h>

/* A channel, and the names that it goes by: its own, and "FILE:NAME" with the file's number or
 * path. */
typedef struct source {
    const capture *file;
    const channel *of;
    const char *path, *numbered;
    int place; /* in its file, from 1 */
    double factor;
} source;

typedef struct bench {
    fb_arena *arena;
    int file_count, count;
    source *sources;
} bench;

static fb_status add_file(bench *b, const char *path, const arguments *args, fb_error *err)
{
    capture *file = FB_NEW(b->arena, capture, 1);
    FB_TRY(fb_arena_check(b->arena, err));
    FB_TRY(open_capture(path, args, b->arena, file, err));
    b->file_count++;
    for (int k = 0; k < file->channel_count; k++) {
        const char *numbered =
            fb_arena_print(b->arena, "%d:%s", b->file_count, file->channels[k].name);
        b->sources = fb_arena_grow(b->arena, b->sources, (size_t)b->count, sizeof *b->sources);
        FB_TRY(fb_arena_check(b->arena, err));
        b->sources[b->count++] = (source){file, &file->channels[k], path, numbered, k + 1, 1.0};
    }
    return FB_OK;
}

/* The number in "CH2", "C2", "Channel 2" or "2"; 0 for any other name. */
static int channel_number(const char *name)
{
    static const char *const STEMS[] = {"channel", "chan", "ch", "c", ""};
    const char *rest = NULL;
    for (const char *const *stem = STEMS; !rest; stem++)
        rest = fb_text_after(name, *stem);
    rest += *rest == ' ' || *rest == '_';
    return fb_is_digit(rest[0]) && !fb_is_digit(rest[1]) ? rest[0] - '0' : 0;
}

/* Better ways for a name to fit come first. */
typedef enum match { BY_NAME, BY_NUMBER, BY_PLACE, MATCHES } match;

static const char *after_file(const source *s, const char *name)
{
    const size_t prefix = strcspn(s->numbered, ":") + 1;
    if (strncmp(name, s->numbered, prefix) == 0)
        return name + prefix;
    const char *slash = strrchr(s->path, '/');
    const char *rest = fb_text_after(name, s->path);
    rest = rest || !slash ? rest : fb_text_after(name, slash + 1);
    return rest && *rest == ':' ? rest + 1 : name;
}

static bool matches(const source *s, const char *name, match how)
{
    name = after_file(s, name);
    if (how == BY_NAME)
        return fb_text_same(name, s->of->name);
    const int wanted = channel_number(name), own = channel_number(s->of->name);
    return wanted > 0 && (how == BY_NUMBER ? wanted == own : own == 0 && wanted == s->place);
}

static fb_status find_source(const bench *b, const char *name, source **found, fb_error *err)
{
    *found = NULL;
    for (match how = BY_NAME; how < MATCHES && !*found; how++) {
        for (source *s = b->sources; s < b->sources + b->count; s++) {
            if (!matches(s, name, how))
                continue;
            if (*found)
                return fb_fail(err, FB_BAD_INPUT,
                               "more than one channel is called %s; put the file's number "
                               "before it, as in %s or %s",
                               name, (*found)->numbered, s->numbered);
            *found = s;
        }
    }
    if (*found)
        return FB_OK;
    const char **names = FB_NEW(b->arena, const char *, b->count);
    FB_TRY(fb_arena_check(b->arena, err));
    for (int k = 0; k < b->count; k++)
        names[k] = b->file_count > 1 ? b->sources[k].numbered : b->sources[k].of->name;
    return fb_fail(err, FB_BAD_INPUT, "the capture has no channel '%s'; %s", name,
                   fb_text_hint(name, names, b->count).text);
}

/* Splits CHANNEL=VALUE. */
static fb_status read_pair(const bench *b, const char *pair, const char *example, const char **name,
                           source **of, const char **value, fb_error *err)
{
    const char *equals = strrchr(pair, '=');
    if (!equals || equals == pair)
        return fb_fail(err, FB_BAD_INPUT, "'%s' lacks its channel or its value; write %s", pair,
                       example);
    *name = fb_arena_print(b->arena, "%.*s", (int)(equals - pair), pair);
    *value = equals + 1;
    FB_TRY(fb_arena_check(b->arena, err));
    return find_source(b, *name, of, err);
}

static fb_status read_probe(const bench *b, const char *pair, fb_error *err)
{
    const char *name = "", *factor = "";
    source *of;
    FB_TRY(read_pair(b, pair, "--probe CH1=100", &name, &of, &factor, err));
    const char *rest = factor + fb_number_scan(factor, &of->factor);
    if (rest == factor || (*rest && !fb_text_same(rest, "x")) || of->factor == 0.0)
        return fb_fail(
            err, FB_BAD_INPUT,
            "--probe %s: give the number that the channel is multiplied by, such as 100 or -1",
            pair);
    return FB_OK;
}

/* Leaves out the samples that have no value. Of a record in segments, it takes the first. */
static fb_status make_trace(const source *s, fb_arena *arena, fb_trace *trace,
                            fb_comparison *comparison, fb_error *err)
{
    const capture *file = s->file;
    double *time = FB_NEW(arena, double, file->samples),
           *value = FB_NEW(arena, double, file->samples);
    FB_TRY(fb_arena_check(arena, err));
    for (size_t k = 0; k < file->samples; k++) {
        if (file->time && k > 0 && file->time[k] < file->time[k - 1]) {
            fb_comparison_warn(
                comparison, arena,
                fb_arena_print(arena, "Only the first segment of %s is compared.", trace->name));
            break;
        }
        time[trace->count] = file->time ? file->time[k] : file->start + (double)k * file->interval;
        value[trace->count] = s->factor * s->of->value[k];
        trace->count += isfinite(value[trace->count]) != 0;
    }
    trace->time = time;
    trace->value = value;
    return fb_arena_check(arena, err);
}

static fb_status read_map(const bench *b, const char *pair, fb_comparison *comparison,
                          fb_error *err)
{
    fb_trace trace = {0};
    source *of;
    FB_TRY(read_pair(b, pair, "--map CH1=current.a", &trace.name, &of, &trace.waveform, err));
    for (int k = 0; k < comparison->trace_count; k++)
        if (fb_text_same(comparison->traces[k].name, trace.name))
            return fb_fail(err, FB_BAD_INPUT, "%s is mapped twice; give each channel one waveform",
                           trace.name);
    FB_TRY(make_trace(of, b->arena, &trace, comparison, err));
    comparison->traces =
        fb_arena_grow(b->arena, comparison->traces, (size_t)comparison->trace_count, sizeof trace);
    FB_TRY(fb_arena_check(b->arena, err));
    comparison->traces[comparison->trace_count++] = trace;
    return FB_OK;
}

fb_status read_traces(const arguments *args, fb_arena *arena, fb_comparison *comparison,
                      fb_error *err)
{
    bench b = {.arena = arena};
    for (const char **path = args->more_operands; *path; path++)
        FB_TRY(add_file(&b, *path, args, err));
    if (b.count == 0)
        return fb_fail(err, FB_BAD_INPUT, "'compare' needs a CAPTURE after the scenario");
    if (!argument(args, OPTION_MAP))
        return fb_fail(err, FB_BAD_INPUT,
                       "say what each channel shows, as in --map '%s=current.a'; "
                       "'fluxbridge capture FILE' names the channels",
                       b.sources->of->name);
    for (const char **pair = args->values[OPTION_PROBE]; *pair; pair++)
        FB_TRY(read_probe(&b, *pair, err));
    for (const char **pair = args->values[OPTION_MAP]; *pair; pair++)
        FB_TRY(read_map(&b, *pair, comparison, err));
    return FB_OK;
}
