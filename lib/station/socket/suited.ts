import { hex } from '@/hardware/bus';
import { rigParts } from '@/hardware/bus-scan';
import { sensorAddresses, sensorTraits } from '@/hardware/sensors/catalogue';
import { storeTraits } from '@/hardware/stores/catalogue';
import type { ToolStoreSettings } from '@/hardware/stores/tool/settings';
import type { Tool } from '@/hardware/stores/tool/store';
import type { Way } from '@/hardware/wiring';
import { phrase, type Key } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { AnyRecipe, PosedRecipe, Recipe } from '../../recipes/recipe';
import { needsIdOrMark } from '../../recipes/store-problems';
import type { SocketParts } from './parts';

// Whether a socket can take a recipe to the end.

export const usesProgrammer = (recipe: AnyRecipe): boolean =>
  recipe.kind === 'angle' || (recipe.store !== null && storeTraits(recipe.store).needs === 'pins');

export function needed<T>(part: T | null | undefined, key: Key, { name }: AnyRecipe): T {
  if (part) return part;
  throw new SpokenError('bad-input', phrase('scan.recipeNeedsRig', { name, what: phrase(key) }));
}

export function toolFor(parts: SocketParts, { tool: name }: ToolStoreSettings, recipe: AnyRecipe): Tool {
  const tool = parts.toolNamed(name);
  if (tool) return tool;
  throw new SpokenError('bad-input', phrase('tool.notInRig', { recipe: recipe.name, tool: name }));
}

function requireToolSuited(parts: SocketParts, store: ToolStoreSettings, recipe: Recipe): void {
  const { lock, id } = toolFor(parts, store, recipe).commands;
  const names = { recipe: recipe.name, tool: store.tool };
  if (!lock && recipe.lockPolicy !== 'never') throw new SpokenError('bad-input', phrase('tool.needsLock', names));
  if (!id && needsIdOrMark(recipe)) throw new SpokenError('bad-input', phrase('tool.needsId', names));
}

export function requireSuited(parts: SocketParts, recipe: AnyRecipe, simulated: boolean): void {
  const { settings, plugins } = parts;
  const ways: (Way | undefined)[] =
    recipe.kind === 'angle'
      ? ['adc']
      : [sensorTraits(recipe.sensor).needs, recipe.store ? storeTraits(recipe.store).needs : undefined];
  if (usesProgrammer(recipe)) needed(settings.programmer, 'scan.programmer', recipe);
  if (ways.includes('bus') || ways.includes('adc')) needed(settings.adapter, 'scan.adapter', recipe);
  if (ways.includes('openLines')) needed(settings.unitPort, 'scan.unitport', recipe);
  if (ways.includes('adc')) needed(settings.adc, 'scan.adc', recipe);
  if (recipe.kind === 'angle' && !simulated && !recipe.store.mapConfirmedBy)
    throw new SpokenError('forbidden', phrase('scan.engineerMustFirst', { name: recipe.name }));
  if (recipe.kind !== 'accelerometer') return;
  if (recipe.thermal?.thermometer === 'socket') needed(settings.thermometer, 'scan.thermometer', recipe);
  if (recipe.sweepPoses > 0) needed(settings.positioner, 'scan.positioner', recipe);
  if (recipe.sensor.part === 'plugin') plugins.find('sensors', recipe.sensor.name);
  if (recipe.store?.part === 'plugin') plugins.find('stores', recipe.store.name);
  if (recipe.store?.part === 'tool') requireToolSuited(parts, recipe.store, recipe);
}

/** The same, and that the second adapter answers where the recipe needs it. */
export async function requireRigFor(parts: SocketParts, recipe: AnyRecipe, simulated: boolean): Promise<void> {
  requireSuited(parts, recipe, simulated);
  const { programmer } = parts;
  if (programmer && usesProgrammer(recipe) && (await programmer.check()).simulated !== simulated)
    throw new SpokenError('conflict', phrase('scan.oneSocketAdapters'));
}

/** The unit's own parts on the bus. */
export function unitParts({ sensor, store }: PosedRecipe): [address: number, name: string][] {
  const parts = [
    { ...sensorTraits(sensor), addresses: sensorAddresses(sensor) },
    ...(store ? [storeTraits(store)] : []),
  ];
  return parts.flatMap(({ addresses, title }) => addresses.map((address): [number, string] => [address, title]));
}

/** Two parts on one address would both take what is written to either, so nothing is sent to the bus. */
export function requireNoClash({ settings }: Pick<SocketParts, 'settings'>, recipe: PosedRecipe): void {
  for (const [address, name] of rigParts(settings)) {
    const other = unitParts(recipe).find(([at]) => at === address)?.[1];
    if (other)
      throw new SpokenError('address-clash', phrase('scan.rigUnitBoth', { name, other, address: hex(address) }));
  }
}
