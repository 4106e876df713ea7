import { route } from '@/lib/http/route';
import { shiftOf, shiftSchema } from '@/lib/records/stations/shift';
import { confined } from '@/lib/roles/confine';
import { withRig } from '@/lib/services';

export const GET = route(
  { summary: "The caller's runs at this station in the last twelve hours", needs: 'operate', answer: shiftSchema },
  ({ database, caller, station }) => {
    const { rig, simulated } = withRig(station);
    return shiftOf(
      database,
      confined(caller, { station: rig.station, operator: caller.name, source: simulated ? 'simulated' : 'real' }),
    );
  },
);
