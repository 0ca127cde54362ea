#include "base/keys.h"
#include "base/numbers.h"
#include "base/random.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static fb_node *parsed(const char *yaml)
{
    fb_node *root;
    assert_ok(fb_tree_parse(yaml, "in/f.yaml", scratch_arena(), &root, &err));
    return root;
}

static const char *written(const fb_node *root)
{
    char *text;
    assert_ok(fb_tree_write(root, scratch_arena(), &text, &err));
    return text;
}

TEST(paths_reach_maps_lists_and_dotted_keys)
{
    const fb_node *root = parsed("a: 1\nEvents:\n  - {at: 2}\n  - set: {load.r: 3}\n");
    ck_assert_str_eq(fb_tree_find(root, "events.0.at")->text, "2");
    ck_assert_int_eq(fb_tree_find(root, "events.1.set.load.r")->line, 4);
    ck_assert_ptr_null(fb_tree_find(root, "events.2"));
    ck_assert_ptr_null(fb_tree_find(root, "events.first"));
    ck_assert_ptr_null(fb_tree_find(root, "a.b"));
    assert_refused(fb_node_fail(fb_tree_find(root, "events.0.at"), &err, "why"),
                   "in/f.yaml:3: Events.0.at: why");
}

TEST(null_is_absent_and_an_alias_is_a_copy)
{
    const fb_node *root = parsed("a:\nb: ~\nc: NULL\nd: &x {e: 'null'}\nf: *x\n---\n");
    ck_assert(fb_tree_equal(root, parsed("{d: {e: 'null'}, f: {e: 'null'}}")));
}

static const char *const faults[][2] = {
    {"a: 1\nb: 2\nA: 3", ":3: A: this key is repeated from line 1"},
    {"a:\n\tb: 1", ":2: this line is indented with a tab"},
    {"a:\n  b: 1\n\tc: 2", ":3: this line is indented with a tab"},
    {"c: {resistance: 1, 25 ohm}", "c.resistance: '25 ohm' follows the comma without a key"},
    {"[a >= 1,5 <= b]", "the comma in 'a >= 1,5 <= b' ends the value"},
    {"r: [1,5 ohm, 2 ohm]", "write 1.5 ohm"},
    {"c: {resistance:1}", "put a space after the colon"},
    {"a: [1\nb: 2", "starts on line 1"},
    {"a: b: c", ":1: this is not valid YAML"},
    {"```yaml\na: 1\n```", ":1: this is a Markdown code fence"},
    {"a: &x [*x]", "no complete value"},
    {"a: \"x\\0y\"", "character \\0"},
    {"? [a]\n: 1", "plain name"},
    {"a: 1\n---\nb: 2", ":2: a second document"},
    {"# nothing\n", "empty"},
};

TEST_EACH(faulty_yaml_is_refused_with_line_and_cause, FB_COUNT(faults))
{
    fb_node *root;
    assert_refused(fb_tree_parse(faults[_i][0], "f", scratch_arena(), &root, &err), faults[_i][1]);
}

static const char *const retyped[][2] = {
    {"{r: 1,25 ohm, f: {1: 0,5, 3: -0,1}}", "{r: '1,25 ohm', f: {1: '0,5', 3: '-0,1'}}"},
    {"{x: poles * 1,5, y: 1.250,5}", "{x: 'poles * 1,5', y: '1.250,5'}"},
    {"[p >= 1,5 kW, q ≤-0,5, loss * 0,5 + b]", "['p >= 1,5 kW', 'q ≤-0,5', 'loss * 0,5 + b']"},
    {"[[1,2], [n1,2], {1: 5,3: 2}]", "[[1, 2], [n1, 2], {1: 5, 3: 2}]"},
    {"a: “it's: #1” # “c”\n‘b’: [„x, y“, ‘z’]", "{a: \"it's: #1\", b: ['x, y', z]}"},
    {"a: “big” one, “two”\nb: 'c: “d”'", "{a: '“big” one, “two”', b: 'c: “d”'}"},
    {"– a\n\t\n\t# note\n• b – c", "[a, 'b – c']"},
};

TEST_EACH(decimal_commas_and_typeset_marks_give_what_was_meant, FB_COUNT(retyped))
{
    ck_assert_str_eq(written(parsed(retyped[_i][0])), written(parsed(retyped[_i][1])));
}

TEST(depth_and_aliases_are_limited)
{
    fb_arena *arena = scratch_arena();
    fb_node *root;
    char *deep = memset(FB_NEW(arena, char, 100001), '[', 100000);
    assert_refused(fb_tree_parse(deep, "f", arena, &root, &err), "more than 64 deep");
    const char *doubling = "k0: &k0 x\n";
    for (int k = 1; k < 40; k++)
        doubling =
            fb_arena_print(arena, "%sk%d: &k%d [*k%d, *k%d]\n", doubling, k, k, k - 1, k - 1);
    assert_refused(fb_tree_parse(doubling, "f", arena, &root, &err), "more than 100000 values");
}

TEST(settings_change_a_copy_and_not_its_original)
{
    const char *yaml = "{a: 1, b: {c: 2}, steel: mild, list: [x]}";
    const fb_node *original = parsed(yaml);
    fb_node *copy = fb_tree_copy(original, scratch_arena());
    const char *const settings[][2] = {{"A", "[1,2]"},  {"b.c", "null"}, {"steel.mu", "9"},
                                       {"list.1", "y"}, {"p.q", "5"},    {"new.0.at", "6"}};
    for (int k = 0; k < FB_COUNT(settings); k++)
        assert_ok(fb_tree_set(copy, settings[k][0], settings[k][1], "--set", &err));
    ck_assert(fb_tree_equal(original, parsed(yaml)));
    ck_assert(fb_tree_equal(
        copy, parsed("{a: [1, 2], b: {}, steel: {mu: 9}, list: [x, y], p: {q: 5}, new: [at: 6]}")));
    assert_refused(fb_node_fail(fb_tree_find(copy, "p.q"), &err, "why"), "--set: p.q: why");
    assert_refused(fb_tree_set(copy, "list.5", "z", "--set", &err), "no item '5'");
    assert_refused(fb_tree_set(copy, "a..b", "z", "--set", &err), "not a path");
}

TEST(a_path_starts_from_its_own_file)
{
    const fb_node *root = parsed("{near: b.csv, far: /b.csv}");
    const char *path;
    assert_ok(fb_node_file_path(root->first, &path, &err));
    ck_assert_str_eq(path, "in/b.csv");
    assert_ok(fb_node_file_path(root->last, &path, &err));
    ck_assert_str_eq(path, "/b.csv");
}

TEST(written_types_are_plain_to_a_yaml_1_1_reader)
{
    fb_node *root = parsed("{a: 1e-6, b: 010, c: 5 mm, d: 'no', e: '12:30', 3: 0.5}");
    double value;
    assert_ok(fb_node_quantity(root->first, FB_NUMBER, FB_ANY, &value, &err));
    assert_ok(fb_node_quantity(root->first->next, FB_NUMBER, FB_ANY, &value, &err));
    ck_assert_str_eq(written(root), "a: 1.0e-06\nb: 10\nc: 5 mm\nd: 'no'\ne: '12:30'\n3: 0.5\n");
}

TEST(any_text_survives_writing)
{
    static const char *const pieces[] = {"a", "1",  " ",    "\n", ":",  ",", "#",
                                         "'", "\"", "-",    "[",  "\t", "Ω", "~",
                                         "*", "{",  "null", "e3", "“",  "”", "–"};
    fb_random random = {3};
    for (int round = 0; round < 500; round++) {
        const char *text = "";
        for (int k = fb_random_below(&random, 6); k > 0; k--)
            text = fb_arena_print(scratch_arena(), "%s%s", text,
                                  pieces[fb_random_below(&random, FB_COUNT(pieces))]);
        fb_node *root = parsed("{list: [1], empty: {}}");
        assert_ok(fb_tree_set_text(root, "list.1", text, &err));
        assert_ok(fb_tree_set_text(root, "text", text, &err));
        ck_assert_msg(fb_tree_equal(root, parsed(written(root))), "%s", written(root));
    }
}
