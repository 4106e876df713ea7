import { z } from 'zod';
import { auditEntrySchema, auditQuerySchema, listAudit } from '@/lib/access/audit';
import { route } from '@/lib/http/route';

export const GET = route(
  {
    summary: 'The audit log, newest first',
    needs: 'audit',
    query: auditQuerySchema,
    answer: z.array(auditEntrySchema),
  },
  ({ database, caller, query }) => listAudit(database, caller, query),
);
