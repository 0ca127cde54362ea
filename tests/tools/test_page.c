/* Reports in a real browser. One start of it opens them all, as frames. */
#include "base/numbers.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <unistd.h>

#define LUMPED "--set", "machine=afpm-300kw-lumped"

/* Added to each page: it uses the first figure as a reader would, and logs what it sees. */
static const char READER[] =
    "<script>{\n"
    "const figures = [...document.querySelectorAll('figure')];\n"
    "const drawn = figures.filter(f => [...f.querySelectorAll('.trace')]\n"
    "    .some(trace => trace.getBBox().width > 20));\n"
    "const svg = figures[0].querySelector('svg'), at = svg.getBoundingClientRect();\n"
    "const point = (type, x) => svg.dispatchEvent(\n"
    "    new PointerEvent(type, {clientX: at.left + x, clientY: at.top + 99}));\n"
    "const whole = svg.textContent;\n"
    "point('pointermove', 150);\n"
    "const read = /\\d/.test(figures[0].querySelector('output').textContent);\n"
    "point('pointerdown', 150); point('pointerup', 220);\n"
    "const zoomed = svg.textContent !== whole;\n"
    "svg.dispatchEvent(new MouseEvent('dblclick'));\n"
    "const works = read && zoomed && svg.textContent === whole;\n"
    "console.log(`${window.name}: ${works ? 'works' : 'fails'}, '${document.title}', ` +\n"
    "    drawn.map(f => f.id).join(' '));\n"
    "}</script>\n";

static const struct {
    const char *words[14], *seen;
} pages[] = {
    {{"run", "rectifier", "--set", "description=</title></script><script>oops()</script>"},
     "'</title></script><script>oops()</script>', current voltage dc_voltage dc_current emf torque "
     "conduction spectrum ripple section"},
    {{"regulation", "rectifier", LUMPED, "--to", "400A", "--points", "3", "--set", "description=R"},
     "'R', dc_voltage line_voltage_rms"},
    {{"sweep", "balanced", LUMPED, "--vary", "load.resistance=1:9:3:log", "--set", "description=S"},
     "'S', line_voltage_rms current_rms"},
    {{"machine", "afpm-300kw", "--set", "description=M"},
     "'M', flux_linkage spectrum gap_field section"},
    {{"compare", "rectifier", FB_SOURCE "/docs/examples/capture.csv", "--map", "CH3=dc_voltage",
      "--set", "description=C"},
     "'C', measured residual"},
    {{"optimise", "study.yaml"}, "'O', constraints front convergence convergence current"},
};

static outcome open_in_chromium(const char *page)
{
    char *folder = realpath(".", NULL);
    const char *const words[] = {"chromium",
                                 "--headless",
                                 "--disable-gpu",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--user-data-dir=profile",
                                 "--enable-logging=stderr",
                                 "--dump-dom",
                                 fb_arena_print(scratch_arena(), "file://%s/%s", folder, page),
                                 geteuid() == 0 ? "--no-sandbox" : NULL, /* root must */
                                 NULL};
    free(folder);
    process running = {.out = tmpfile(), .err = tmpfile()};
    running.id = fork();
    if (running.id == 0) {
        dup2(fileno(running.out), STDOUT_FILENO);
        dup2(fileno(running.err), STDERR_FILENO);
        execvp(words[0], (char *const *)words);
        _exit(127);
    }
    ck_assert_int_gt(running.id, 0);
    return finish_program(running);
}

TEST(each_kind_of_report_shows_its_figures_without_a_script_error)
{
    enter_scratch();
    fb_arena *arena = scratch_arena();
    write_file("study.yaml", "description: O\n"
                             "scenario: balanced\n"
                             "set: {machine: afpm-300kw-lumped}\n"
                             "vary: {load.resistance: [0.5 ohm, 2 ohm]}\n"
                             "maximise: [output_power, electrical_efficiency]\n"
                             "subject_to: [current_rms <= 300 A]\n");
    const char *frames = "";
    for (int k = 0; k < FB_COUNT(pages); k++) {
        const char *words[20] = {pages[k].words[0], "--report", "-o", "made.h5"};
        memcpy((void *)(words + 4), (const void *)(pages[k].words + 1),
               sizeof pages[k].words - sizeof *words);
        const outcome made = finish_program(start_program(words, 0));
        assert_contains(made.out, "Wrote made.html");
        write_file(fb_arena_print(arena, "%d.html", k),
                   fb_arena_print(arena, "%s%s", read_file("made.html"), READER));
        frames = fb_arena_print(arena, "%s<iframe name=%d src=%d.html width=1200></iframe>", frames,
                                k, k);
    }
    write_file("all.html", frames);
    const outcome browser = open_in_chromium("all.html");
    ck_assert_msg(browser.status == 0, "chromium (tools/setup installs it): %.1000s", browser.err);

    const char *logged = "";
    int messages = 0;
    for (const char *line = browser.err; (line = strstr(line, ":CONSOLE")); line++, messages++)
        logged = fb_arena_print(arena, "%s%.*s\n", logged, (int)strcspn(line, "\n"), line);
    for (int k = 0; k < FB_COUNT(pages); k++)
        assert_contains(logged, fb_arena_print(arena, "\"%d: works, %s", k, pages[k].seen));
    ck_assert_msg(messages == FB_COUNT(pages), "a script reports errors: %.2000s", logged);
}
