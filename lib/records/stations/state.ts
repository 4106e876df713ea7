import { z } from 'zod';

const socketStateSchema = z.object({
  socket: z.string(),
  /** `idle`, `running`, `surveying`, or how its last run ended. */
  state: z.string(),
  serial: z.string().nullable(),
  runId: z.string().nullable(),
  recipe: z.string(),
  lot: z.string(),
  operator: z.string(),
  /** What keeps it from working. */
  notice: z.string().nullable(),
});
export type SocketState = z.infer<typeof socketStateSchema>;

export const stationStateSchema = z.object({
  name: z.string(),
  simulated: z.boolean(),
  softwareVersion: z.string(),
  /** `silent` is a station that has not reported lately, and never said that it was stopping. */
  state: z.enum(['running', 'stopped', 'silent']),
  seenAt: z.iso.datetime(),
  sockets: z.array(socketStateSchema),
  /** Production runs that began in the last eight hours. */
  recent: z.object({ pass: z.int(), fail: z.int(), error: z.int() }),
});
export type StationState = z.infer<typeof stationStateSchema>;
