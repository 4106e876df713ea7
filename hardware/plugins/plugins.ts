import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { PartContext, Plugin } from '@/lib/core/plugin';

export const PLUGIN_KINDS = ['sensors', 'stores', 'adapters', 'thermometers', 'positioners', 'chambers'] as const;
export type PluginKind = (typeof PLUGIN_KINDS)[number];

export interface LoadedPlugin extends Pick<PartContext, 'settings' | 'folder'> {
  plugin: Plugin;
}

/** The plug-ins that a rig file names. */
export class Plugins {
  constructor(private readonly loaded: LoadedPlugin[] = []) {}

  find(kind: PluginKind, name: string): LoadedPlugin {
    const found = this.loaded.find(({ plugin }) => Object.hasOwn(plugin[kind] ?? {}, name));
    if (found) return found;
    throw new SpokenError('bad-input', phrase('plugin.noPlugRig', { name, kind }));
  }
}
