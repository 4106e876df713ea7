import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { messageOf, parseOrRefuse, PlumblineError } from '@/lib/core/errors';
import { nameSchema } from '@/lib/core/names';
import type { Plugin } from '@/lib/core/plugin';
import { withinDeadline } from './guard';
import { PLUGIN_KINDS, Plugins, type LoadedPlugin } from './plugins';
import type { PluginEntry } from './settings';
import { asPlugin } from './stray-errors';

const LOAD_MS = 20_000;

const callable = z.custom((value) => typeof value === 'function', 'must be a function');
const pluginSchema = z.strictObject(
  {
    name: nameSchema,
    deadlineMs: z.number().min(100).max(600_000).optional(),
    check: callable.optional(),
    ...Object.fromEntries(PLUGIN_KINDS.map((kind) => [kind, z.record(nameSchema, callable).optional()])),
  },
  {
    error: ({ code }) =>
      code === 'invalid_type' ? 'it must be what definePlugin({ name, sensors, … }) gives' : undefined,
  },
);

function locate(module: string, folder: string): string {
  try {
    return pathToFileURL(createRequire(path.join(folder, 'rig.json')).resolve(module)).href;
  } catch (error) {
    const cure = /^[./]/.test(module)
      ? ''
      : ' A file needs "./" before it; a package must be installed there, with a "default" export condition.';
    throw new Error(`It is not to be found from ${folder}.${cure}`, { cause: error });
  }
}

async function load({ module, settings }: PluginEntry, folder: string): Promise<LoadedPlugin> {
  const exported = (await import(locate(module, folder))) as { default?: unknown };
  parseOrRefuse(pluginSchema, exported.default, 'Its default export');
  const plugin = exported.default as Plugin;
  await plugin.check?.({ settings, folder });
  return { plugin, settings, folder };
}

/** This is the only place where a user's code is loaded, and only a command calls it, with a rig file that it has read. */
export async function loadPlugins(entries: PluginEntry[], rigFile: string): Promise<Plugins> {
  const loaded: LoadedPlugin[] = [];
  for (const [i, entry] of entries.entries()) {
    const refusal = (reason: string): PlumblineError =>
      new PlumblineError(
        'bad-input',
        `The plug-in ${entry.module} (plugins[${i}] in ${rigFile}) cannot be used. ${reason}`,
      );
    const loading = (): Promise<LoadedPlugin> =>
      asPlugin({ plugin: entry.module }, () => load(entry, path.resolve(rigFile, '..')));
    const one = await withinDeadline(loading, LOAD_MS).catch((error: unknown) => {
      throw refusal(messageOf(error));
    });
    for (const kind of PLUGIN_KINDS)
      for (const name of Object.keys(one.plugin[kind] ?? {}))
        if (loaded.some(({ plugin }) => Object.hasOwn(plugin[kind] ?? {}, name)))
          throw refusal(`An earlier one also has ${name} among its ${kind}. Remove one of the two.`);
    loaded.push(one);
  }
  return new Plugins(loaded);
}
