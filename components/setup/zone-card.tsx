import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { ApiForm } from '../ui/api-form';
import { Card, Field, options } from '../ui/layout';
import { Time } from '../ui/time';

export function ZoneCard({ chosen, simulated }: { chosen: string | null; simulated: boolean }): ReactNode {
  const { timeZone } = useVoice();
  return (
    <Card title="Time zone" about="Pages and certificates give times in the plant’s zone. Exports and the API use UTC.">
      <p>
        {chosen ? `The plant’s zone is ${chosen}.` : `No zone is set here, so ${timeZone} stands in.`} It is now{' '}
        <Time at={new Date().toISOString()} />.
      </p>
      <ApiForm method="PUT" path="/settings/zone" fixed={{ simulated }} button="Save the time zone">
        <Field label="The plant’s time zone">
          <input name="timeZone" list="time-zones" placeholder="Type a city, such as Berlin" required size={30} />
        </Field>
        <datalist id="time-zones">{options(['UTC', ...Intl.supportedValuesOf('timeZone')])}</datalist>
      </ApiForm>
    </Card>
  );
}
