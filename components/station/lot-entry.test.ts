import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inEnglish } from '@/lib/core/voice';
import { setupSchema } from '@/lib/station/socket/view';
import { enterLot, NEW_ENTRY } from './lot-entry';

test('whatever is scanned, the first text that the station would accept is proposed, whole, and is never saved', () => {
  const text = fc.oneof(fc.string({ unit: 'binary-ascii', maxLength: 8 }), fc.string({ minLength: 60, maxLength: 70 }));
  fc.assert(
    fc.property(fc.array(text), (texts) => {
      const first = texts.find((one) => setupSchema.shape.lot.safeParse(one).success);
      expect(texts.reduce(enterLot, NEW_ENTRY)).toMatchObject({ proposed: first?.trim() ?? null, saving: false });
    }),
  );
});

test.each([
  [['X'.repeat(65)], /65 characters, and a lot has at most 64/],
  [['L\u001d17'], /control characters/],
  [['L-17', 'SN-1'], /SN-1 was not taken/],
])('the last of %j is refused with its reason', (texts, reason) => {
  expect(inEnglish(texts.reduce(enterLot, NEW_ENTRY).problem)).toMatch(reason);
});
