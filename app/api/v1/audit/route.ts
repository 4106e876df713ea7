import { z } from 'zod';
import { route } from '@/lib/http/route';
import { auditEntrySchema, auditQuerySchema, listAudit } from '@/lib/records/audit';

export const GET = route(
  {
    summary: 'The audit log, newest first',
    needs: 'audit',
    query: auditQuerySchema,
    answer: z.array(auditEntrySchema),
  },
  ({ database, caller, query }) => listAudit(database, caller, query),
);
