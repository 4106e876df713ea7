import { z } from 'zod';
import { nameSchema } from '@/lib/core/names';

// A recipe says where the memory lies. Only the rig file names programs.

const ADDRESS_SPACE = 2 ** 32;

export const toolStoreSchema = z
  .strictObject({
    part: z.literal('tool'),
    tool: nameSchema.describe("One of the socket's tools, in the rig file."),
    base: z
      .string()
      .regex(/^0x[0-9a-fA-F]{1,8}$/, 'must be an address as text, such as "0x10001080"')
      .describe("The block's address in the controller."),
    bytes: z.int().min(2).max(1024).describe('How many bytes from there belong to the station.'),
    writeOnce: z.boolean().default(false).describe('One-time programmable (OTP): only blank memory is written.'),
    lockHides: z.boolean().default(false).describe('A locked memory cannot be read.'),
  })
  .refine(({ base, bytes }) => !(Number(base) + bytes > ADDRESS_SPACE), {
    path: ['base'],
    error: 'leaves no room for the bytes below the address 0x100000000',
  });
export type ToolStoreSettings = z.infer<typeof toolStoreSchema>;

export const PLACE = /\{(\w+)\}/g;
const EVERYWHERE = ['base', 'bytes', 'serial'];
const FILES = ['hexFile', 'binFile'];

export const placesOf = (command: string[]): string[] =>
  command.flatMap((argument) => [...argument.matchAll(PLACE)].map(([, name]) => name));

const commandOf = (places: string[]): z.ZodType<string[], string[]> =>
  z
    .array(
      z
        .string()
        .max(1000)
        .regex(/^[^\0]*$/, 'must not hold a NUL'),
      {
        error: 'must be a list of the program and its arguments, since no shell splits them',
      },
    )
    .min(1)
    .max(64)
    .refine(([program = '-']) => program !== '' && placesOf([program]).length === 0, 'must start with a program')
    .refine(
      (command) => placesOf(command).every((name) => places.includes(name)),
      `may use only ${places.map((name) => `{${name}}`).join(', ')}`,
    );

const plain = commandOf(EVERYWHERE);
const withFile = commandOf([...EVERYWHERE, ...FILES]).refine(
  (command) => FILES.filter((name) => placesOf(command).includes(name)).length === 1,
  'must use either {hexFile} or {binFile}',
);
const answer = z.string().trim().min(1).max(200);

export const toolSchema = z
  .strictObject({
    prepare: plain.optional(),
    read: withFile,
    write: withFile,
    id: plain.optional(),
    finish: plain.optional(),
    lock: plain.optional(),
    locked: z
      .strictObject({ command: plain, yes: answer, no: answer })
      .refine(({ yes, no }) => !yes.startsWith(no) && !no.startsWith(yes), {
        path: ['no'],
        error: 'must not start as "yes" does, or one line would say both',
      })
      .optional(),
    /** For each command. */
    timeoutMs: z.int().min(100).max(600_000).optional(),
  })
  .refine(({ lock, locked }) => !lock || locked, {
    path: ['locked'],
    error: 'goes together with "lock": only the unit can say that it is locked',
  });
export type ToolCommands = z.infer<typeof toolSchema>;
