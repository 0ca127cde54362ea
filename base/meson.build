sources += files(
  'arena.c',
  'decimal.c',
  'dense.c',
  'error.c',
  'file.c',
  'formula.c',
  'keys.c',
  'quantity.c',
  'search.c',
  'text.c',
  'tree.c',
  'tree_marks.c',
  'tree_parse.c',
  'tree_write.c',
  'words.c',
)
packages += {
  'libyaml': {'shared': dependency('yaml-0.1'), 'archives': ['yaml'], 'function': 'yaml_parser_parse'},
}
