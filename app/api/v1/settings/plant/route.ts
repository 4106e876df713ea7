import { z } from 'zod';
import { requirePrintable } from '@/lib/exports/logo';
import { doneSchema, route } from '@/lib/http/route';
import { saveSetting, SETTING_SCHEMAS } from '@/lib/records/settings/settings';

export const PUT = route(
  {
    summary: "The plant's name and logo, for its certificates",
    needs: 'configure',
    body: SETTING_SCHEMAS.plant.extend({ simulated: z.boolean().default(false) }),
    answer: doneSchema,
  },
  async ({ database, caller, body: { simulated, ...value } }) => {
    if (value.logo) await requirePrintable(value.logo);
    const detail = `Certificates name "${value.name}", with ${value.logo ? 'a' : 'no'} logo`;
    return saveSetting(database, caller, { name: 'plant', subject: '', simulated, value }, detail);
  },
);
