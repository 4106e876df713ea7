'use client';

import { useMemo, useState, type ReactNode } from 'react';
import { Line } from 'recharts';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { LEAST_LOT_UNITS } from '@/lib/calibration/fitting/lot-cubic';
import { largest, smallest } from '@/lib/calibration/maths/statistics';
import { AXES } from '@/lib/calibration/maths/vector';
import { proposeSettings } from '@/lib/characterisation/propose';
import { factsOf, modelTitle, type Characterisation } from '@/lib/characterisation/report';
import { counted, figure } from '@/lib/core/voice';
import type { StepNote } from '@/lib/products/steps';
import type { Recipe } from '@/lib/recipes/recipe';
import type { SocketView } from '@/lib/station/socket/view';
import { Chart, COLOURS, STILL, tick } from '../charts/chart';
import { Proposals } from '../recipes/proposals';
import type { Draft } from '../recipes/use-draft';
import { inPageWords } from '../recordings/page-words';
import { callApi, useAction } from '../ui/api';
import { Card, Facts, Field, Table } from '../ui/layout';
import { Alert } from '../ui/problem';
import { RecordUnit } from './record-unit';

const FIELD_LABELS = { columns: 'Their columns, if not named' };

function AllanChart({ allan }: Pick<Characterisation, 'allan'>): ReactNode {
  const data = allan.map(({ seconds, mg: [x, y, z] }) => ({ seconds, x, y, z, about: `${tick(seconds)} s` }));
  const decades = (values: number[]): { scale: 'log'; domain: number[]; ticks: number[] } => {
    const first = Math.floor(Math.log10(smallest(values)));
    const ticks = Array.from(
      { length: Math.ceil(Math.log10(largest(values))) - first + 1 },
      (_, i) => 10 ** (first + i),
    );
    return { scale: 'log', domain: [ticks[0], ticks[ticks.length - 1]], ticks };
  };
  return (
    <Chart
      title="Allan deviation"
      data={data}
      x={{
        title: 'Averaging time, s',
        dataKey: 'seconds',
        type: 'number',
        tickFormatter: tick,
        ...decades(data.map(({ seconds }) => seconds)),
      }}
      y={{ title: 'mg', ...decades(allan.flatMap(({ mg }) => mg)) }}
      legend
    >
      {AXES.map((axis) => (
        <Line key={axis} dataKey={axis} stroke={COLOURS[axis]} {...STILL} />
      ))}
    </Chart>
  );
}

interface Props {
  draft: Draft;
  recipe: Recipe;
  units: Characterisation[];
  socket: SocketView | null;
  hasHands: boolean;
  note(change: Pick<StepNote, 'addUnits' | 'leaveOutUnit'>): Promise<void>;
}

export function Characterise({ draft, recipe, units, socket, hasHands, note }: Props): ReactNode {
  const { busy, problem, run } = useAction();
  const [lot, setLot] = useState('');
  const [columns, setColumns] = useState('');
  const { rateHz, perG } = sensorScale(recipe.sensor);
  const add = (samples: Blob[], query: Record<string, string>): void =>
    run(async () => {
      const path = `/recordings/characterise?${new URLSearchParams({ rate: `${rateHz}`, ...query }).toString()}`;
      const found: Characterisation[] = [];
      for (const one of samples) found.push(await callApi<Characterisation>('POST', path, one));
      await note({ addUnits: found });
    });
  const proposals = useMemo(
    () => (units.length > 0 ? proposeSettings(recipe, units, lot.trim() || undefined) : []),
    [recipe, units, lot],
  );
  const latest = units.at(-1);
  return (
    <>
      <Card
        title="Characterise the sensor"
        about={`Leave a sound unit lying for 10 s or more, then rest it for 3 s in each of 24 well-spread directions. A file has its raw samples at ${rateHz} Hz, in the chip's axes.`}
      >
        <div className="row">
          {socket && (
            <RecordUnit
              recipe={recipe}
              socket={socket}
              hasHands={hasHands}
              onRecorded={(samples) => add([samples], { perG: `${perG}`, rows: 'samples' })}
            />
          )}
          <Field label="Or recordings, one for each unit">
            <input
              type="file"
              multiple
              disabled={busy}
              onChange={({ target }) => add([...(target.files ?? [])], { columns })}
            />
          </Field>
          <Field label={FIELD_LABELS.columns}>
            <input placeholder="2,3,4" size={10} value={columns} onChange={({ target }) => setColumns(target.value)} />
          </Field>
        </div>
        <Alert>{problem && inPageWords(problem, FIELD_LABELS)}</Alert>
      </Card>
      {latest && (
        <>
          <Card title={`Unit ${units.length}`}>
            <Alert>{inPageWords(latest.warnings.join(' '), FIELD_LABELS)}</Alert>
            <Facts facts={factsOf(latest)} />
            <div className="columns">
              <AllanChart allan={latest.allan} />
              <figure>
                <figcaption>What each model leaves in length, mg RMS</figcaption>
                <Table
                  label="Models"
                  headings={['Model', '#Beyond the noise', '#On a pose left out']}
                  rows={latest.models.map(({ model, unexplainedMg, leaveOneOutMg }) => [
                    modelTitle(model),
                    figure(unexplainedMg),
                    leaveOneOutMg && figure(leaveOneOutMg),
                  ])}
                />
                {!latest.cubic && (
                  <p className="muted">These poses are too few, or too alike, to show the non-linearity.</p>
                )}
              </figure>
            </div>
          </Card>
          <Card
            title={`Proposed from ${counted(units.length, 'unit')}`}
            about={`With ${LEAST_LOT_UNITS} or more units of one lot, the non-linearity that they share can be corrected.`}
          >
            <div className="row">
              <Field label="All are of the lot">
                <input
                  value={lot}
                  maxLength={64}
                  disabled={units.length < LEAST_LOT_UNITS}
                  onChange={({ target }) => setLot(target.value)}
                />
              </Field>
              <button type="button" disabled={busy} onClick={() => run(() => note({ leaveOutUnit: latest }))}>
                Leave out unit {units.length}
              </button>
            </div>
            <Proposals label="Proposed settings" recipe={draft.recipe} proposals={proposals} take={draft.take} />
          </Card>
        </>
      )}
    </>
  );
}
