/* tree_marks.h: YAML as a word processor leaves it, turned back into what was typed. */
#ifndef FB_TREE_MARKS_H
#define FB_TREE_MARKS_H

/* In place, and line for line. Curly quotes round a whole key or value become straight, and a dash
 * or a bullet that begins an item becomes a hyphen. Tabs before a comment or nothing become spaces.
 */
void fb_tree_straighten(char *text);

#endif
