import { z } from 'zod';
import type { AnyRecipe } from './recipe';

/** A setting that the station suggests, and why. Nothing is changed until an engineer takes it. */
export const proposalSchema = z.object({ path: z.string(), value: z.unknown(), reason: z.string() });
export type Proposal = z.infer<typeof proposalSchema>;

export const settingAt = (recipe: unknown, path: string): unknown =>
  path.split('.').reduce<unknown>((part, key) => (part as Record<string, unknown> | null | undefined)?.[key], recipe);

function withSetting(part: unknown, [key, ...rest]: string[], value: unknown): unknown {
  const fields = part as Record<string, unknown>;
  return key === undefined ? value : { ...fields, [key]: withSetting(fields[key], rest, value) };
}

export const withProposals = <T extends AnyRecipe>(recipe: T, proposals: Pick<Proposal, 'path' | 'value'>[]): T =>
  proposals.reduce((changed, { path, value }) => withSetting(changed, path.split('.'), value) as T, recipe);

/** Up to two figures. */
export function roundUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) - 1);
  return Number((Math.ceil(value / step - 1e-9) * step).toPrecision(3));
}
