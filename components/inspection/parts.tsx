import type { ReactNode } from 'react';
import { COEFFICIENT_NAMES, setSize } from '@/lib/calibration/models';
import { setCount } from '@/lib/calibration/thermal';
import type { BusPart, MemoryContents } from '@/lib/inspection/source';
import { setTitle } from '@/lib/records/titles';
import { BlockDump } from '../runs/tables';
import { Card, Facts, Table } from '../ui/layout';

export function BusCard({ parts }: { parts: BusPart[] }): ReactNode {
  return (
    <Card title="Bus">
      <Table
        label="Bus"
        headings={['Address', 'Expected', 'Answers']}
        rows={parts.map(({ address, expected, answers }) => [address, expected ?? 'nothing', answers ? 'Yes' : '⚠ No'])}
      />
    </Card>
  );
}

export function MemoryCard({ memory: { hex, locked, blocks, refusal } }: { memory: MemoryContents }): ReactNode {
  return (
    <Card title={locked ? 'Memory: locked' : 'Memory: not locked'} about={refusal}>
      {blocks.map(({ serial, calibration: { model, frame, thermal, coefficients } }, i) => {
        const size = setSize(model);
        const sets = Array.from({ length: setCount(thermal) }, (_, set) => set);
        return (
          <div key={i}>
            <Facts
              facts={[
                [i === 0 ? 'Serial' : 'Compass of', serial],
                ['Model', model, thermal?.kind],
                ['Frame', frame],
              ]}
            />
            <Table
              label={i === 0 ? 'Coefficients' : 'Compass coefficients'}
              headings={['Term', ...sets.map((set) => `#${setTitle(thermal, set)}`)]}
              rows={COEFFICIENT_NAMES.slice(0, size).map((name, at) => [
                name,
                ...sets.map((set) => coefficients[set * size + at].toPrecision(6)),
              ])}
            />
          </div>
        );
      })}
      {!/^(..)\1*$/.test(hex) && <BlockDump hex={hex} />}
    </Card>
  );
}
