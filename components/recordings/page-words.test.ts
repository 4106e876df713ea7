import { expect, test } from 'vitest';
import { inPageWords } from './page-words';

test.each([
  ['If each row is a pose, say --rows poses.', 'If each row is a pose, set “Rows” to poses.'],
  ['Give --poses, --fixture or --truth-columns.', 'Give “Poses” or “True x, y and z”.'],
  ['Line 3: "x" holds "a --rate", which is no number.', 'Line 3: "x" holds "a --rate", which is no number.'],
  ['It was never still. If each is a pose, say --rows poses.', 'It was never still.', {}],
  ['They wrap. Subtract 65536, or give --signed-bits 16.', 'They wrap. Subtract 65536.', {}],
])('a page names its own fields in place of flags: %s', (text, shown, labels = undefined) => {
  expect(inPageWords(text, labels)).toBe(shown);
});
