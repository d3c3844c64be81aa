/** The comments in a printed program. None holds a user's text, which could end a comment. */

export const INTRODUCTION = 'Written by datepipe for Spark 4. The results depend on these settings.';
export const MULTI_LINE_NOTE =
  'If no cell holds a line break, drop multiLine, so that tasks can share a large file.';
