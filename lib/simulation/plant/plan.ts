import type { Random } from '@/hardware/simulator/world/random';

// Who runs which unit where in a simulated plant, and what goes wrong there.

const STATIONS = ['A', 'B', 'C'];
const SOCKETS = [1, 2];
const SHIFTS = [
  { name: 'early', hour: 6 },
  { name: 'late', hour: 14 },
];
const HOUR_MS = 3_600_000;
const SHIFT_MS = 8 * HOUR_MS;
const UNITS_A_SHIFT = 8;
const UNITS_A_LOT = 130;
/** Incidents begin between these shares of the history, so that each has a before and an after. */
const INCIDENTS_BETWEEN = [0.3, 0.75] as const;

export interface Place {
  station: string;
  socket: string;
  fixture: string;
}

export interface Slot extends Place {
  startMs: number;
  serial: string;
  lot: string;
  operator: string;
}

export interface Incident {
  factor: 'lot' | 'fixture' | 'socket' | 'operator';
  value: string;
  /** The first run that it touches. */
  since: string;
}

export interface Plan {
  places: Place[];
  slots: Slot[];
  incidents: Incident[];
}

/** Whole days, up to last midnight. `batch` keeps one history's names apart from another's. */
export function planPlant(days: number, batch: string, random: Random, steady: boolean): Plan {
  const places = STATIONS.flatMap((letter) =>
    SOCKETS.map((number) => ({
      station: `line-${batch}-${letter}`,
      socket: `${letter}${number}`,
      fixture: `jig-${batch}-${letter}${number}`,
    })),
  );
  const turns = Array.from({ length: days }, (_, day) =>
    SHIFTS.flatMap(({ name, hour }) =>
      places.flatMap((place, at) =>
        Array.from({ length: UNITS_A_SHIFT }, (_, i) => ({
          ...place,
          startMs: Math.round(
            new Date().setHours(hour - 24 * (days - day), 0, 0, 0) +
              ((i + 0.8 * random.uniform()) * SHIFT_MS) / UNITS_A_SHIFT,
          ),
          // Each day, everybody moves on by one station.
          operator: `${name}-${((Math.floor(at / SOCKETS.length) + day) % STATIONS.length) + 1}`,
        })),
      ),
    ),
  );
  const slots = turns
    .flat()
    .sort((a, b) => a.startMs - b.startMs)
    .map((turn, i) => ({
      ...turn,
      serial: `${batch}-${String(i + 1).padStart(5, '0')}`,
      lot: `L${batch}-${String(Math.floor(i / UNITS_A_LOT) + 1).padStart(2, '0')}`,
    }));
  const incidents = (['lot', 'fixture', 'socket', 'operator'] as const).map((factor): Incident => {
    const slot = slots[Math.floor(slots.length * random.between(...INCIDENTS_BETWEEN))];
    const first = factor === 'lot' ? (slots.find(({ lot }) => lot === slot.lot) ?? slot) : slot;
    return { factor, value: slot[factor], since: new Date(first.startMs).toISOString() };
  });
  return { places, slots, incidents: steady ? [] : incidents };
}

export const touches = ({ factor, value, since }: Incident, slot: Slot): boolean =>
  slot[factor] === value && slot.startMs >= Date.parse(since);
