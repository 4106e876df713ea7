import { descriptionJsonSchema } from '@/hardware/sensors/described/description';
import { SHIPPED } from '@/hardware/sensors/described/settings';
import { asJson, writeOut } from '../files';
import { shippedSensor } from '../products';

export async function sensors(name: string | undefined, { schema }: { schema?: boolean }): Promise<void> {
  if (schema) return writeOut(asJson(descriptionJsonSchema()));
  if (name) return writeOut(asJson(await shippedSensor(name)));
  return writeOut(Object.values(SHIPPED).map((one) => `${one.name.padEnd(12)}${one.title}: ${one.about}\n`));
}
