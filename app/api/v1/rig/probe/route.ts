import { route } from '@/lib/http/route';
import { findingsSchema, probe, probeSchema } from '@/lib/setup/probe';

export const POST = route(
  {
    summary: 'Look for adapters, on one port or on every likely one, and scan their buses',
    needs: 'configure',
    body: probeSchema,
    answer: findingsSchema,
  },
  ({ caller, body }) => probe(caller, body),
);
