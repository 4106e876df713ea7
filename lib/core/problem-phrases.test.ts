import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import german from '@/messages/de.json';
import { runFilterSchema } from '../records/filter';
import { parseOrRefuse } from './errors';
import { nameSchema, textSchema } from './names';
import { phraseOf } from './spoken';
import { inEnglish, voiceOf } from './voice';

const { say } = voiceOf('de', german);

function refusalOf(schema, value) {
  try {
    parseOrRefuse(schema, value, 'The request');
    return null;
  } catch (error) {
    return { english: error.message, phrase: JSON.parse(JSON.stringify(phraseOf(error))) };
  }
}

test.each([
  [z.object({ limits: z.object({}) }), {}, 'limits: is missing', 'limits: fehlt'],
  [z.enum(['a', 'b']), 'c', 'It must be one of "a", "b"', 'Die Angabe muss einer dieser Werte sein: "a", "b"'],
  [
    z.object({ reason: textSchema(3), toleranceMg: z.number().min(0.5) }),
    { reason: 'long', toleranceMg: 0 },
    'reason: must have at most 3 characters; toleranceMg: must be at least 0.5',
    'Grund: darf höchstens 3 Zeichen haben; Toleranz in mg: muss mindestens 0,5 sein',
  ],
  [
    runFilterSchema,
    { serial: Array.from({ length: 10_001 }, (_, i) => `S${i}`).join() },
    'serial: must hold at most 10000 serials',
    'Seriennummer: darf höchstens 10000 Seriennummern enthalten',
  ],
  [
    z.any().refine(() => false, 'give {it} up'),
    1,
    'give {it} up',
    'Diese englische Meldung einem Ingenieur zeigen: give {it} up',
  ],
])('problem %# is said in plain words, in each language', (schema, value, english, inGerman) => {
  const refusal = refusalOf(schema, value);
  expect([refusal.english, say(refusal.phrase)]).toEqual([
    `The request is not valid. ${english}`,
    `Die Anfrage ist ungültig. ${inGerman}`,
  ]);
});

const SCHEMAS = [
  ...[z.string().min(1), z.string().min(3).max(4), z.string().regex(/^a{2}$/), z.uuid(), z.boolean(), z.null()],
  ...[z.int().gt(1).lt(5), z.number().min(1).max(5).multipleOf(2), z.literal('a'), z.union([z.int(), z.boolean()])],
  ...[z.array(z.any()).min(2).max(3), z.array(z.any()).max(1), z.array(z.any()).length(2), z.tuple([z.int(), z.int()])],
  z.strictObject({ lot: textSchema(4).min(1, 'must be given') }),
  z.record(nameSchema, nameSchema),
  z.discriminatedUnion('a', [z.object({ a: z.literal(1) }), z.object({ a: z.literal(2) })]),
  runFilterSchema,
];

test('whatever is refused, its phrase says what its English does, and is translated', () => {
  const plain = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.integer({ min: -1, max: 7 }),
    fc.constantFrom('', '\0', '1901-01-01'),
  );
  const fields = fc.dictionary(fc.constantFrom('a', 'lot', 'from', 'serial', 'outcome', 'run'), plain);
  fc.assert(
    fc.property(fc.oneof(plain, fields, fc.array(plain)), (value) => {
      for (const { english, phrase } of SCHEMAS.flatMap((schema) => refusalOf(schema, value) ?? [])) {
        expect(inEnglish(phrase)).toBe(english);
        expect(say(phrase)).not.toContain('englische Meldung');
      }
    }),
  );
});
