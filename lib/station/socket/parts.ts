import type { PinConnection, SocketBus } from '@/hardware/adapters/connection';
import type { Chamber } from '@/hardware/instruments/chamber';
import type { Positioner } from '@/hardware/instruments/positioner';
import type { Plugins } from '@/hardware/plugins/plugins';
import type { Rig, SocketSettings } from '@/hardware/rig';
import type { LinkTo } from '@/hardware/serial-link';
import type { Tool } from '@/hardware/stores/tool/store';
import type { Clock } from '../../core/clock';
import type { AnyRecipe } from '../../recipes/recipe';
import type { Database } from '../../records/database';
import type { SocketView } from './view';

/** All that a socket works with. */
export interface SocketParts<Neighbour = { view: SocketView }> {
  rig: Rig;
  settings: SocketSettings;
  connection: SocketBus | null;
  programmer: PinConnection | null;
  /** A vendor's programmer, by its name in the rig file. */
  toolNamed(name: string): Tool | null;
  positioner: Positioner | null;
  chamber: Chamber | null;
  /** Tells the operator that the chamber could not be made safe. */
  warn(error: unknown): void;
  plugins: Plugins;
  linkTo?: LinkTo;
  clock: Clock;
  database: Database;
  /** The other sockets on its fixture. */
  neighbours(): Neighbour[];
  /** On a simulated rig: puts the scanned unit in the socket. */
  insertUnit?: (serial: string, recipe: AnyRecipe) => void;
}
