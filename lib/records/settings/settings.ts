import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { PlumblineError } from '../../core/errors';
import { nameSchema, textSchema } from '../../core/names';
import { requireReach } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import { audit } from '../audit';
import { commit, takeTurn, type Database, type Transaction } from '../database';

const MOST_LOGO_BYTES = 300_000;

/** Each setting, with what holds until somebody sets it. */
export const SETTING_SCHEMAS = {
  plant: z.strictObject({
    name: textSchema(80).default(''),
    logo: z
      .string()
      .max(Math.ceil((4 * MOST_LOGO_BYTES) / 3), `must be at most ${MOST_LOGO_BYTES / 1000} kB`)
      .regex(
        /^data:image\/(png;base64,iVBORw0KGgo|jpeg;base64,\/9j\/)[A-Za-z0-9+/]+=*$/,
        'must be a PNG or JPEG picture, as a data URL',
      )
      .nullable()
      .default(null),
  }),
  /** Of the plant. It is apart from the name and the logo, so that saving those leaves it as it is. */
  zone: z.strictObject({ timeZone: z.string().nullable().default(null) }),
  /** Of a station. With none named, it offers every recipe. */
  offered: z.strictObject({ recipes: z.array(nameSchema).max(500).default([]) }),
  /** Of a fixture. */
  alarm: z.strictObject({ stops: z.boolean().default(false) }),
};
type Name = keyof typeof SETTING_SCHEMAS;
export type SettingOf<Named extends Name> = z.infer<(typeof SETTING_SCHEMAS)[Named]>;

export async function findSetting<Named extends Name>(
  { prisma }: { prisma: Transaction },
  name: Named,
  subject: string,
  simulated: boolean,
): Promise<SettingOf<Named>> {
  const row = await prisma.setting.findFirst({ where: { name, subject, simulated }, orderBy: { id: 'desc' } });
  return SETTING_SCHEMAS[name].parse(row?.value ?? {}) as SettingOf<Named>;
}

/** If `was` is given, the setting must still be that, so that a page which was opened earlier undoes nobody's change. */
export async function saveSetting<Named extends Name>(
  database: Database,
  actor: Actor,
  setting: { name: Named; subject: string; simulated: boolean; value: SettingOf<Named> },
  detail: string,
  was?: SettingOf<Named>,
): Promise<Record<string, never>> {
  const { name, subject, simulated } = setting;
  requireReach(actor, simulated);
  await commit(database, async (transaction) => {
    await takeTurn(transaction, `setting ${name} ${subject}`);
    const now = await findSetting({ prisma: transaction }, name, subject, simulated);
    if (was && !isDeepStrictEqual(was, now))
      throw new PlumblineError(
        'conflict',
        `Nothing is saved, since somebody has meanwhile set this to: ${Object.values(now).flat().join(', ') || 'none'}. Reload the page.`,
      );
    await transaction.setting.create({ data: setting });
    await audit(transaction, { actor: actor.name, action: 'setting', subject: subject || name, simulated, detail });
  });
  return {};
}
