import { z } from 'zod';
import { route } from '@/lib/http/route';
import { listStations } from '@/lib/records/stations/list';
import { stationStateSchema } from '@/lib/records/stations/state';

export const GET = route(
  { summary: 'The state of every station that uses this database', needs: 'read', answer: z.array(stationStateSchema) },
  ({ database, caller }) => listStations(database, caller),
);
